// Moves a cursor over what lies between items: line ends, blank lines, blanks, delimiters and comments.
#ifndef VM_RUN_READ_LINES_H
#define VM_RUN_READ_LINES_H

#include "vm/run/state.h"

// ---- join.c ----

// Opens the next line, whatever it holds. At the end of the file the cursor is closed. `closer` is the mark
// that ends the quote or comment in which the line begins, or empty.
Outcome open_next_line(Machine *machine, const Layout *layout, Cursor *cursor, Slice closer);

// Ends a joined line with the line of the file that holds `at`. Joining has to guess where the comments are;
// this mends a guess that missed one.
void part_after(Line *line, size_t at);

// Frees the joined lines that were made after this one. Nothing may point into them.
void forget_joined_lines(Machine *machine, const JoinedLine *kept);

// ---- lines.c ----

// Opens the next line of this kind.
Outcome open_line(Machine *machine, const Layout *layout, Cursor *cursor, LineMode mode);
// Moves a closed cursor over blank lines and comments; if it is STARVED, over those that are in the window.
Outcome pass_blank_lines(Machine *machine, const Layout *layout, Cursor *cursor);

// Passes blanks, and comments where the layout has them inside a line.
Outcome pass_gap(Machine *machine, const Layout *layout, Cursor *cursor);
// Passes the gap and any delimiters. NO_MATCH if that does not reach the end of the line.
Outcome rest_is_empty(Machine *machine, const Layout *layout, Cursor *cursor);
// If no line is open, or under `wrap` nothing is left of it, opens the next one that is not blank.
Outcome find_content(Machine *machine, const Layout *layout, Cursor *cursor);
// That, and then the gap before the next item.
Outcome seek_item(Machine *machine, const Layout *layout, Cursor *cursor);
// Passes the delimiter after the last item. False if there is none.
bool pass_delimiter(Machine *machine, const Layout *layout, Cursor *cursor);

#endif
