// The syntax tree. The parser builds it, the checker fills in the members marked for it, and the generator
// reads it. Sequences are lists, never nested pairs, so a walk recurs only as deep as the source nests.
#ifndef COMPILER_TREE_H
#define COMPILER_TREE_H

#include "common/bytecode/bytecode.h"
#include "common/number/spelling.h"
#include "common/text/encoding.h"
#include "compiler/dictionary.h"

enum {
    MAX_NESTING = 200,
    // The reader tries these one by one.
    MAX_MARKS = 100, // of each qualifier that can repeat, on one line
    MAX_STOPS = 256, // literals that can come next after one item
};

typedef struct Item Item;
typedef struct Expression Expression;
typedef struct Statement Statement;
typedef struct Format Format;

typedef struct Qualifier {
    Span key;
    Expression *value;
    struct Qualifier *next;
} Qualifier;

typedef struct {
    Qualifier *first, *last;
} Qualifiers;

// ---- Names, from the checker ----

// A register's number plus 1, or 0 if nothing needs one.
typedef uint32_t Binding;

// All the fields, or all the records, groups and calls, that have one name in one format.
typedef struct {
    Slice name;
    unsigned kinds; // the ValueKinds of those fields; 0 for records
    Binding value, count, sum;
    Binding store, store_size; // for x[i] and by=x: its values since count(x) began, and their number
    bool glued;                // one of the fields is a loop with `glue`
    bool accumulates;          // one is computed from itself
    const Item *in_arm;        // the last that was computed in an arm,
    const Statement *in_if;    // and the outermost `if` around that
    uint32_t first_read;
    uint32_t witness; // 1 + a read that may have run before the place being checked; 0 if none has

    struct Shadow *shadow; // from the generator, inside a merge
} Symbol;

// Those of a format's reads that lie inside an item or a statement.
typedef struct {
    uint32_t from, to;
} ReadRange;

// A place that gives a symbol a value, or begins one of its records.
typedef struct {
    Symbol *symbol;
    const ReadRange *loop; // of the innermost repeat or `each` that holds it, or NULL
} Read;

// ---- Layouts, from the checker ----

// The text of a qualifier: a delimiter, a comment's marker, a spelling of "missing".
typedef struct Mark {
    Slice text;
    Expression *field; // in place of the text: `delim=x`, `null=x`
    struct Mark *end;  // of a comment that has two markers
    struct Mark *next;

    // From the generator:
    uint32_t string;   // 1 + its number in the table of strings
    uint32_t snapshot; // the register that holds the field as it was when the block began
} Mark;

static inline uint32_t mark_count(const Mark *marks) {
    uint32_t count = 0;
    for (; marks; marks = marks->next) {
        count++;
    }
    return count;
}

// All that is in force in a block, inherited or not.
typedef struct {
    unsigned flags;              // LayoutFlags
    Mark *marks[LAYOUT_COMMENT]; // by LayoutKey; NULL if not set
    bool quote_given;            // else it follows the delimiter
    Mark *delimiter_field;       // with LAYOUT_VARIABLE
    Mark *comments, *nulls, *other_quotes, *folds;
    Spelling spelling;
} Settings;

// One for each different text and `case`.
typedef struct {
    Slice table;
    uint32_t number; // from the generator: 1 + its number in the table of patterns
} Pattern;

// ---- Items ----

typedef struct {
    Item *first, *last;
} Items;

typedef enum { ITEM_FIELD, ITEM_LITERAL, ITEM_GROUP, ITEM_OPTION, ITEM_PARTS } ItemKind;
// The checker makes a `{by=key}` open, where the key is among the items.
typedef enum { REPEAT_NONE, REPEAT_COUNTED, REPEAT_OPEN, REPEAT_BY } RepeatKind;

typedef struct {
    RepeatKind kind;
    Expression *count, *by;
} Repeat;

// How far an item reaches: `%8`, `@31-38`, `%(size)` or `~'pattern'`. Only the first two have a width.
typedef struct {
    Span span;
    uint32_t column, width;
    Expression *size, *pattern;
} Cell;

struct Item {
    ItemKind kind;
    LiteralKind literal;
    Span span;  // of its name, its literal or its `[`
    Slice text; // the name, or the literal's text
    Span type_name;
    bool optional;
    Cell cell;
    Repeat repeat;
    Items items;           // of a group, a `[ ]` or a field with parts
    Qualifier *qualifiers; // before the parts
    Expression *value;     // of a computed field
    Item *previous, *next;

    // From the checker:
    NodeKind type;
    unsigned kinds;      // its ValueKinds
    bool may_be_missing; // by its `?`, or by the type section
    Mark *nulls, *forms; // from the type section
    bool inferred;       // a computed field that has the type of its value
    Spelling spelling;
    const Settings *settings; // inside the parts
    Symbol *symbol;           // NULL inside next()
    ReadRange reads;

    // From the generator:
    Slice key;
    struct Stop *leaders, *stops; // the literals that it can begin with, and those that can come after it
    bool passable;                // the search for such literals goes on past it
};

static inline bool name_is_hidden(Slice name) {
    return name.data[0] == '_' || name.data[0] == '#';
}

// `$`, the value of the record around it.
static inline bool name_is_dollar(Slice name) {
    return slice_is(name, "$");
}

static inline bool item_has_width(const Item *item) {
    return item->cell.width > 0 || item->cell.size;
}

static inline bool item_is_bare_name(const Item *item) {
    return item->kind == ITEM_FIELD && !item->type_name.text.data && !item->optional && !item->value &&
           !item_has_width(item) && !item->cell.pattern && item->repeat.kind == REPEAT_NONE;
}

static inline bool item_is_text(const Item *item) {
    return item->kind == ITEM_FIELD && (item->type == NODE_TEXT || item->type == NODE_RAW);
}

// Whether it is output, unless something around it is hidden. What is in a `[ ]` counts by itself.
static inline bool item_is_output(const Item *item) {
    if (item->kind == ITEM_LITERAL) {
        return item->literal != LITERAL_PUNCTUATION && item->text.length > 0;
    }
    return item->kind != ITEM_OPTION && !name_is_hidden(item->text);
}

static inline Slice item_name(const Item *item) {
    return item->kind == ITEM_LITERAL ? slice_of("literal") : item->text;
}

// The item that is read first, looking into groups.
static inline const Item *item_leader(const Item *item) {
    while (item->kind == ITEM_GROUP) {
        item = item->items.first;
    }
    return item;
}

// ---- Expressions ----

typedef enum {
    EXPRESSION_OR, // these eight have two operands or more
    EXPRESSION_AND,
    EXPRESSION_COMPARISON,
    EXPRESSION_MATCH,  // x ~ 'pattern'
    EXPRESSION_EITHER, // a ?? b
    EXPRESSION_INDEX,  // x[i]
    EXPRESSION_SUM,
    EXPRESSION_PRODUCT,
    EXPRESSION_NOT, // these two have one
    EXPRESSION_NEGATION,
    EXPRESSION_FUNCTION,
    EXPRESSION_NEXT,
    EXPRESSION_NAME,
    EXPRESSION_NUMBER,
    EXPRESSION_STRING,
} ExpressionKind;

typedef enum {
    FUNCTION_LEN,
    FUNCTION_ABS,
    FUNCTION_COUNT,
    FUNCTION_SUM,
    FUNCTION_CONCAT,
    FUNCTION_REPLACE,
    FUNCTION_FLOOR,
    FUNCTION_INDENT,
    FUNCTION_UNKNOWN,
} Function;

struct Expression {
    ExpressionKind kind;
    Span span;
    Slice text;       // a name, a function's name, or a literal's text
    bool punctuation; // a string in double quotes
    Items items;      // of next()
    Expression *first, *last;
    Span operator_before; // as an operand, but for the first
    Expression *next;

    // From the checker:
    Function function;
    Slice constant;    // the spelling of a number that is known before the run; otherwise empty
    Binding binding;   // of a name, count() or sum(); of a name that is indexed, its store
    bool in_root;      // the binding is the root format's
    Symbol *symbol;    // of the name in `by`
    Pattern *pattern;  // of a string that is one
    bool as_float;     // an untyped operand in a computed field
    bool keeps_digits; // a negation or abs() in a computed field
};

// Whether a next() is next(EOF).
bool expression_is_end_test(const Expression *next);
// The relation that an operator spells.
Relation relation_of(Span comparison);
// Whether it is a whole number above 0 that is known before the run.
bool expression_is_positive(const Expression *count);

// ---- Statements ----

// `if`, `else if` or `else`, and the lines under it.
typedef struct Arm {
    Span span;
    Expression *test; // NULL for `else`
    Statement *body;
    struct Arm *next;
} Arm;

typedef enum {
    UNTIL_COUNT,
    UNTIL_TEXT,
    UNTIL_END_OF_FILE,
    UNTIL_FALSE,
    UNTIL_TRUE,
    UNTIL_LAST_NAME, // by=column
} LoopEnd;

// What the qualifiers of an `each` or a `skip` come to.
typedef struct {
    LoopEnd until;
    Expression *limit; // the count, the text or the test
    Expression *separator, *seek, *by, *glue;
    bool merges;
    MergeMode merge_mode;
    Slice list_name;
    Settings settings;
} Loop;

typedef enum {
    STATEMENT_LINE,
    STATEMENT_CALL,
    STATEMENT_CHECK,
    STATEMENT_IF,
    STATEMENT_EACH,
    STATEMENT_COMPUTED, // its one item has a value
    STATEMENT_SKIP,
    STATEMENT_WITH,
    STATEMENT_BROKEN, // a line with a syntax error
} StatementKind;

struct Statement {
    StatementKind kind;
    bool broken; // its first line has a syntax error
    Span span;   // of its first token
    Span name;   // of a call or an `each`
    Items items;
    Expression *test, *message;
    Arm *arms;
    Qualifier *qualifiers;
    Statement *body;
    Statement *next;

    // From the checker:
    Symbol *symbol;
    Symbol *glued; // the field that a loop with `glue` is
    ReadRange reads;
    Format *callee;
    Loop *loop;
    Settings *settings; // of a `with`

    Slice key; // from the generator
};

// The first that has this key, or NULL.
const Qualifier *find_qualifier(const Qualifier *qualifiers, const char *key);

// ---- Sections ----

struct Format {
    Span span, name;
    bool broken; // its first line has a syntax error
    Qualifier *qualifiers;
    Statement *body;
    Format *next;

    // From the checker:
    Settings settings;
    Dictionary fields, records; // of Symbols
    const Read *reads;
    uint32_t read_count, register_count;
    Item **inferred; // the computed fields that have the type of their value
    size_t inferred_count;
    struct Call *calls;    // the last first
    const Format *visitor; // where the search for endless calls that came here began
    bool reached;          // from the root
    uint32_t root_horizon; // only the root's reads before this one can run before a call comes here

    // From the generator:
    uint32_t node;
    struct Twin *twin; // its copy for calls inside `glue`
};

// Whether one of these reads is of the symbol.
bool format_reads(const Format *format, ReadRange reads, const Symbol *symbol);

// A line of a `type` section.
typedef struct Declaration {
    Span name, type_name;
    bool optional;
    Qualifier *qualifiers;
    struct Declaration *next;

    // From the checker:
    Mark *nulls, *forms;
    Spelling spelling;
    bool may_be_missing, used;
} Declaration;

typedef struct {
    Format *formats; // the root first
    Declaration *declarations;
    bool broken;             // it has a syntax error
    Dictionary broken_names; // on the lines that have one: their absence elsewhere proves nothing
    bool needs_version_2;    // of the bytecode; the checker may set it too

    // From the checker:
    const Encoding *encoding, *fallback;
    Slice newline;
    uint32_t line_length; // newline=N
    bool byte_widths;
    const Expression *table;
    Dictionary literal_texts; // of literal items, and of `end`
    Dictionary end_fields;    // the names in `end`
} Description;

#endif
