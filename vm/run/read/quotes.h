// Quoted fields.
#ifndef VM_RUN_READ_QUOTES_H
#define VM_RUN_READ_QUOTES_H

#include "vm/run/state.h"

static inline size_t quote_count(const Layout *layout) {
    return (layout->quote.length > 0) + layout->other_quotes.count;
}

static inline Slice quote_number(const Layout *layout, size_t index) {
    return index < layout->other_quotes.count ? layout->other_quotes.texts[index] : layout->quote;
}

// The layout's quote that stands at `at`, or empty text.
Slice quote_at(const Layout *layout, Slice line, size_t at);

// Moves the cursor from an opening quote past its partner. `text` is in the line, or in the machine's
// `unquoted`, with its line ends as they are. NO_MATCH if there is no partner, or none on this line.
Outcome pass_quoted(Machine *machine, const Layout *layout, Cursor *cursor, bool one_line, Slice *text);

#endif
