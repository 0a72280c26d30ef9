// What the parts of the checker share. It makes two passes: the first collects the names of every format,
// since a name may be used above the line that reads it, and the second checks.
#ifndef COMPILER_CHECK_CHECKER_H
#define COMPILER_CHECK_CHECKER_H

#include "compiler/problems.h"
#include "compiler/tree.h"

typedef struct {
    Compiler *compiler;
    Description *description;
    Dictionary declarations, formats;

    // Where the pass is:
    Format *format;
    const Settings *settings;
    bool in_next;
    uint32_t reads_passed;
    size_t loop_depth;
    ReadRange other_arms[MAX_NESTING]; // for each `if` around here, the arms above this one
    size_t other_arm_count;
} Checker;

// ---- types.c ----

// What a value may turn out to be. A name that has several types has several of these.
typedef enum {
    VALUE_UNTYPED = 1,
    VALUE_STRING = 2,
    VALUE_INTEGER = 4,
    VALUE_FLOAT = 8,
    VALUE_NUMBOOL = 16,

    VALUE_WHOLE = VALUE_INTEGER | VALUE_NUMBOOL,
    VALUE_NUMBER = VALUE_WHOLE | VALUE_FLOAT,
    VALUE_UNKNOWN = VALUE_UNTYPED | VALUE_STRING | VALUE_NUMBER, // after an error, so that none follows
} ValueKind;

static inline bool kinds_within(unsigned kinds, unsigned allowed) {
    return (kinds & ~allowed) == 0;
}

void check_declarations(Checker *checker);
// Sets the field's type from its own and from the type section. Returns its ValueKinds.
unsigned resolve_type(Checker *checker, Item *field);
void warn_of_unused_declarations(Checker *checker);

// ---- names.c ----

typedef struct Call {
    Statement *statement;
    uint32_t position;     // the reads before it
    const ReadRange *loop; // the outermost around it, or NULL
    struct Call *next;
} Call;

// The first pass over checker->format.
void collect_names(Checker *checker);

// The second pass tells these where it is.
void pass_read(Checker *checker);
void enter_loop(Checker *checker, ReadRange reads);
void leave_loop(Checker *checker);

// Whether this format or the root has such a field.
bool has_field(const Checker *checker, Slice name);
// Finds what `name` stands for, and sets use->in_root. Returns NULL after reporting why there is nothing.
Symbol *resolve_name(Checker *checker, const Expression *name, bool records_too, Expression *use);
// Gives `*binding` a register, if it has none, and makes it that of `use`.
void give_register(Checker *checker, Binding *binding, Expression *use);

// ---- calls.c ----

void collect_formats(Checker *checker);
// Between the passes: finds each call's format, and what the root can reach.
void link_calls(Checker *checker, Format *root);
// After the second pass.
void check_endless_calls(Checker *checker);

// ---- layouts.c ----

typedef enum { ON_ROOT = 1, ON_FORMAT = 2, ON_EACH = 4, ON_DECLARATION = 8 } QualifierPlace;

typedef enum {
    KEY_NUM, // the first four end a loop
    KEY_END,
    KEY_WHILE,
    KEY_UNTIL,
    KEY_SEP,
    KEY_AS,
    KEY_DELIM,
    KEY_QUOTE,
    KEY_ESCAPE,
    KEY_JOIN,
    KEY_PUNCT,
    KEY_COMMENT,
    KEY_NULL,
    KEY_WRAP,
    KEY_CASE,
    KEY_DECIMAL,
    KEY_ENCODING,
    KEY_COUNT,
} QualifierKey;

// The first qualifier of a line that has each key, or NULL.
typedef struct {
    const Qualifier *of[KEY_COUNT];
    bool any_unknown;
} Given;

// Checks the keys, and applies the layout qualifiers to `settings`, which start as the outer ones.
Given apply_qualifiers(Checker *checker, const Qualifier *qualifiers, QualifierPlace place,
                       Settings *settings);

// ---- loops.c ----

// Sets each->loop, and checks what is worked out before the loop begins: all but `while` and `until`.
void check_loop_header(Checker *checker, Statement *each);

// ---- items.c ----

// Those of a data line, or of a next().
void check_items(Checker *checker, Items items);
// Takes the blanks off the ends of a literal, which must not be all that it has.
Slice trim_literal(Checker *checker, Slice text, Span span);

// ---- warnings.c ----

// These come after the checks of what they are given. The item must not be the last.
void warn_after_item(Checker *checker, const Item *item);
void warn_in_statement(Checker *checker, const Statement *statement);
void warn_in_next(Checker *checker, const Expression *next);

// ---- values.c, tests.c ----

typedef struct {
    unsigned kinds;
    int64_t least, most; // if it is a whole number
} Value;

Value check_value(Checker *checker, Expression *value);
// The N of `num=N` or `{N}`.
void check_count(Checker *checker, Expression *count);
void check_test(Checker *checker, Expression *test);

// The expression as the source has it, for a message.
static inline const char *spelled(const Checker *checker, const Expression *expression) {
    return shown(checker->compiler, expression->span.text);
}

#endif
