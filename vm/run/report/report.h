// Every way in which a run can fail.
//
// A fail_ function ends the run, and returns STOPPED. A mismatch_ function does so too, except inside a peek,
// where it returns NO_MATCH. Those that keep-going can pass then report the error, and return GOOD.
#ifndef VM_RUN_REPORT_REPORT_H
#define VM_RUN_REPORT_REPORT_H

#include "vm/run/read/items.h"

// Takes over the error, which replaces an earlier one.
Outcome fail_with(Machine *machine, bellows_error *error);

// ---- mismatches.c: the file is not as described ----

// Where the current instruction's item should be.
Outcome mismatch_item(Machine *machine, const Found *found);
// The same for a field of the wrong type. Keep-going can pass it.
Outcome mismatch_value(Machine *machine, const Found *found);
// Keep-going can pass it in a field with parts.
Outcome mismatch_leftover(Machine *machine, const Layout *layout, const Cursor *cursor);
Outcome mismatch_after_quote(Machine *machine, const Cursor *cursor, uint64_t opening_line);
// The cursor is at the column, which the last item passed by reading up to `reached`.
// A number in `cell` touches the character at `at`, which is passed over.
Outcome warn_of_cut_number(Machine *machine, const Instruction *cell, const Line *line, size_t at);
Outcome mismatch_column(Machine *machine, const Cursor *cursor, size_t reached);
// A pass of this loop read nothing.
Outcome mismatch_unread(Machine *machine, const Instruction *loop);
Outcome fail_extra_line(Machine *machine, const Cursor *cursor);
Outcome fail_unended_list(Machine *machine, const Cursor *cursor, Literal end);
Outcome fail_unclosed(Machine *machine, const Place *place, const char *what, Slice closer);
// `found` is NULL for text that was computed, or is a name.
Outcome fail_xml_character(Machine *machine, uint32_t node, const Found *found, Slice text);
// Under `merge=once`. Keep-going can pass it.
Outcome fail_second_value(Machine *machine, uint32_t node, const Place *place, uint64_t first_line);

// ---- computing.c: values that cannot be used ----

// Keep-going can pass it.
Outcome fail_check(Machine *machine, const Instruction *check);
Outcome fail_count(Machine *machine, const Value *count);
Outcome fail_width(Machine *machine, const Value *width);
// The text of a computed field is not of its type, or is NULL for a missing value. Keep-going can pass it.
Outcome fail_misfit(Machine *machine, const Slice *text);
Outcome fail_one_zone(Machine *machine, const Value *a, const Value *b);
Outcome fail_operand(Machine *machine, const Value *value, const char *expected);
Outcome fail_arithmetic(Machine *machine, const char *message);
Outcome fail_spoiled(Machine *machine, const Value *value);
Outcome fail_for_passed_errors(Machine *machine);

// ---- bad_input.c: input that cannot be read ----

// The window has no line of this number, for the reason in its state.
Outcome fail_window(Machine *machine, uint64_t line);
Outcome fail_unmarked_utf16(Machine *machine, const Line *line);
Outcome fail_cut_character(Machine *machine, const Place *place, const char *what);
// No failure: the next line is the first in the fallback.
Outcome notify_of_fallback(Machine *machine, uint64_t line);

// ---- limits.c ----

Outcome fail_too_long(Machine *machine, const Place *place, const char *what);
Outcome fail_long_lookahead(Machine *machine, const Cursor *cursor, uint64_t limit);
Outcome fail_many_joined_lines(Machine *machine, const Cursor *cursor);
Outcome fail_long_text(Machine *machine, const char *what);
Outcome fail_too_much_kept(Machine *machine, const char *what);
Outcome fail_too_deep(Machine *machine);
Outcome fail_too_many_slots(Machine *machine);
Outcome fail_idle(Machine *machine);
Outcome fail_no_memory(Machine *machine);

#endif
