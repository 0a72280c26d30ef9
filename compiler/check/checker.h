// What the parts of the checker share. It makes two passes: the first collects the names of every format,
// since a name may be used above the line that reads it, and the second checks.
#ifndef COMPILER_CHECK_CHECKER_H
#define COMPILER_CHECK_CHECKER_H

#include "common/moment/moment.h"
#include "compiler/problems.h"
#include "compiler/tree.h"

typedef struct {
    Compiler *compiler;
    Description *description;
    Dictionary declarations, formats;
    Dictionary patterns[2]; // by whether they ignore case
    size_t pattern_bytes;

    // Where the pass is:
    Format *format;
    const Settings *settings;
    bool in_next, in_items;
    const Item *computing; // the computed field whose value this is
    const Statement *outermost_if;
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
    VALUE_DATE = 32,
    VALUE_TIME = 64,
    VALUE_DATETIME = 128,

    VALUE_WHOLE = VALUE_INTEGER | VALUE_NUMBOOL,
    VALUE_NUMBER = VALUE_WHOLE | VALUE_FLOAT,
    VALUE_TEXT = VALUE_UNTYPED | VALUE_STRING,
    VALUE_MOMENT = VALUE_DATE | VALUE_TIME | VALUE_DATETIME,
    VALUE_UNKNOWN = VALUE_TEXT | VALUE_NUMBER | VALUE_MOMENT, // after an error, so that none follows
} ValueKind;

static inline bool kinds_within(unsigned kinds, unsigned allowed) {
    return (kinds & ~allowed) == 0;
}

static inline bool kinds_are_moment(unsigned kinds) {
    return kinds == VALUE_DATE || kinds == VALUE_TIME || kinds == VALUE_DATETIME;
}

// Of one of those three.
static inline MomentKind moment_kind_of(unsigned kinds) {
    if (kinds == VALUE_DATE) {
        return MOMENT_DATE;
    }
    return kinds == VALUE_TIME ? MOMENT_TIME : MOMENT_DATETIME;
}

// The type of a computed value of these kinds, or NODE_KIND_COUNT if they are not one type.
NodeKind type_of_kinds(unsigned kinds);
// For a message: "Integer", "Integer or Float".
const char *shown_kinds(Compiler *compiler, unsigned kinds);
bool is_type_name(Slice name);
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
// The field that a name would stand for here, or NULL.
Symbol *find_field(const Checker *checker, Slice name);
// Whether one of these reads is of a field with this name.
bool reads_field(const Checker *checker, ReadRange reads, Slice name);
// Finds what `name` stands for, and sets use->in_root. Returns NULL after reporting why there is nothing.
Symbol *resolve_name(Checker *checker, const Expression *name, bool records_too, Expression *use);
// Gives `*binding` a register, if it has none, and makes it that of `use`.
void give_register(Checker *checker, Binding *binding, Expression *use);
// The name in `by`, where it is the key inside each record,
void use_as_key(Checker *checker, Expression *name);
// and there or in x[i], where it stands for all the values of an earlier field. NULL after an error.
Symbol *use_as_store(Checker *checker, Expression *name);

// ---- calls.c ----

void collect_formats(Checker *checker);
// Between the passes: finds each call's format, and what the root can reach.
void link_calls(Checker *checker, Format *root);
// After the second pass.
void check_endless_calls(Checker *checker);

// ---- qualifiers.c ----

typedef enum {
    ON_ROOT = 1,
    ON_FORMAT = 2,
    ON_EACH = 4,
    ON_DECLARATION = 8,
    ON_WITH = 16,
    ON_PARTS = 32,
    ON_SKIP = 64,
} QualifierPlace;

typedef enum {
    KEY_NUM, // the first four end a loop
    KEY_END,
    KEY_WHILE,
    KEY_UNTIL,
    KEY_SEP,
    KEY_AS,
    KEY_SEEK,
    KEY_BY,
    KEY_GLUE,
    KEY_MERGE,
    KEY_DELIM, // from here on, the layout
    KEY_QUOTE,
    KEY_ESCAPE,
    KEY_JOIN,
    KEY_FOLD,
    KEY_PUNCT,
    KEY_COMMENT,
    KEY_NULL,
    KEY_WRAP,
    KEY_CASE,
    KEY_DECIMAL,
    KEY_THOUSANDS, // the spellings
    KEY_SCALE,
    KEY_SIGN,
    KEY_EXPONENT,
    KEY_FORM,
    KEY_ENCODING, // the file
    KEY_FALLBACK,
    KEY_NEWLINE,
    KEY_WIDTHS,
    KEY_TABLE,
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

const char *key_name(QualifierKey key);
bool is_qualifier_key(Slice name);

// One qualifier, on its way into the settings.
typedef struct {
    Checker *checker;
    Settings *settings;
    QualifierKey key;
    Expression *value;
    QualifierPlace place;
    bool again; // the line has given this key before
} Setter;

// "expected EXPECTED for KEY", with an example.
void refuse_setting(const Setter *setter, const char *expected);
// These report a value of another kind.
bool require_text(const Setter *setter);
bool require_whole_number(const Setter *setter, uint32_t least, uint32_t most, uint32_t *number);
// The index of the value among `words`, which end with NULL; or -1.
int require_choice(const Setter *setter, const char *const *words);
// As in delim='\t', where the escape was meant. Reports it.
bool has_idle_escape(const Setter *setter);

// ---- layouts.c, spellings.c, file.c ----

// NULL for no text.
Mark *new_mark(Compiler *compiler, Slice text);
void add_mark(const Setter *setter, Mark **list, Mark *mark);
void set_layout(const Setter *setter);
void set_spelling(const Setter *setter);
void set_for_file(const Setter *setter);
// After the last qualifier of a line: how they go together.
void settle_quote(Checker *checker, const Given *given, Settings *settings);
void settle_spelling(Checker *checker, const Given *given, const Settings *settings);
void settle_file(Checker *checker, const Given *given);
// The settings inside a field with parts.
const Settings *settings_of_parts(Checker *checker, const Item *parts);
// The spellings and forms in a line of the type section must suit its type.
void check_declared_spellings(Checker *checker, Declaration *declaration, const Given *given, unsigned kinds);
// Sets the field's spelling from the type section and from the block.
void resolve_spelling(Checker *checker, Item *field);

// ---- loops.c ----

// Sets the `loop` of an `each` or a `skip`, and checks what is worked out before it begins: all but its
// tests.
void check_loop_header(Checker *checker, Statement *each);
void check_loop_tests(Checker *checker, const Loop *loop);

// ---- patterns.c ----

void require_pattern(Checker *checker, Expression *string);

// ---- computed.c ----

// Between the passes: works out the types of the computed fields of checker->format.
void infer_computed_types(Checker *checker);
void check_computed(Checker *checker, Item *field);
// In a computed field, `value` is copied or computed with. Gives VALUE_UNKNOWN after an error.
unsigned require_one_type(Checker *checker, const Expression *value, unsigned kinds);
// What to do about two types that must be one.
const char *hint_for_two_types(unsigned kinds);

// ---- items.c ----

// Those of a data line, or of a next().
void check_items(Checker *checker, Items items);
// Takes the blanks off the ends of a literal, which must not be all that it has.
Slice trim_literal(Checker *checker, Slice text, Span span);

// No literal or mark can hold one. Reports it.
bool has_line_end(Checker *checker, Slice text, Span span);

// ---- warnings.c ----

// These come after the checks of what they are given. The item must not be the last.
void warn_after_item(Checker *checker, const Item *item);
void warn_in_statement(Checker *checker, const Statement *statement);
void warn_in_next(Checker *checker, const Expression *next);

// ---- values.c, functions.c, tests.c ----

typedef struct {
    unsigned kinds;
    int64_t least, most; // if it is a whole number
} Value;

static inline Value of_kinds(unsigned kinds) {
    return kinds == VALUE_NUMBOOL ? (Value){kinds, 0, 1} : (Value){kinds, INT64_MIN, INT64_MAX};
}

static inline Value natural_number(void) {
    return (Value){VALUE_INTEGER, 0, INT64_MAX};
}

Value check_value(Checker *checker, Expression *value);
// `use` completes "a string cannot ...". The kinds that it gives are those of the number.
Value check_operand(Checker *checker, Expression *operand, const char *use);
// A minus sign, or abs().
Value check_sign_change(Checker *checker, Expression *change);
// The N of `num=N` or `{N}`.
void check_count(Checker *checker, Expression *count);
// The N of `%(N)`.
void check_width(Checker *checker, Expression *width);
Function function_named(Slice name);
Value check_function(Checker *checker, Expression *call);
Value check_index(Checker *checker, Expression *index);
Value check_either(Checker *checker, Expression *either);
void check_test(Checker *checker, Expression *test);

// The expression as the source has it, for a message.
static inline const char *spelled(const Checker *checker, const Expression *expression) {
    return shown(checker->compiler, expression->span.text);
}

#endif
