// The syntax tree. The parser builds it, the checker fills in the members marked for it, and the generator
// reads it. Sequences are lists, never nested pairs, so a walk recurs only as deep as the source nests.
#ifndef COMPILER_TREE_H
#define COMPILER_TREE_H

#include "common/bytecode/bytecode.h"
#include "common/text/encoding.h"
#include "compiler/dictionary.h"

enum {
    MAX_NESTING = 200,
    // The reader tries these one by one.
    MAX_MARKS = 100, // of `comment`, and of `null`, on one line
    MAX_STOPS = 256, // literals that can come next after one item
};

typedef struct Item Item;
typedef struct Expression Expression;
typedef struct Statement Statement;
typedef struct Format Format;

// ---- Names, from the checker ----

// A register's number plus 1, or 0 if nothing needs one.
typedef uint32_t Binding;

// All the fields, or all the records, groups and calls, that have one name in one format.
typedef struct {
    unsigned kinds; // the ValueKinds of those fields; 0 for records
    Binding value, count, sum;
    uint32_t first_read;
    uint32_t witness; // 1 + a read that may have run before the place being checked; 0 if none has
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
    struct Mark *end; // of a comment that has two markers
    struct Mark *next;
    uint32_t string; // from the generator: 1 + its number in the table of strings
} Mark;

// All that is in force in a block, inherited or not.
typedef struct {
    unsigned flags;              // LayoutFlags
    Mark *marks[LAYOUT_COMMENT]; // by LayoutKey; NULL if not set
    bool quote_given;            // else it follows the delimiter
    Mark *comments, *nulls;
} Settings;

// ---- Items ----

typedef struct {
    Item *first, *last;
} Items;

typedef enum { ITEM_FIELD, ITEM_LITERAL, ITEM_GROUP, ITEM_OPTION } ItemKind;
typedef enum { REPEAT_NONE, REPEAT_COUNTED, REPEAT_OPEN } RepeatKind;

typedef struct {
    RepeatKind kind;
    Expression *count;
} Repeat;

// `%8` or `@31-38`. Without either, the width is 0.
typedef struct {
    Span span;
    uint32_t column, width;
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
    Items items; // of a group or a `[ ]`
    Item *previous, *next;

    // From the checker:
    NodeKind type;
    bool may_be_missing; // by its `?`, or by the type section
    Mark *nulls;         // from the type section
    Symbol *symbol;      // NULL inside next()
    ReadRange reads;

    // From the generator:
    Slice key;
    struct Stop *leaders, *stops; // the literals that it can begin with, and those that can come after it
    bool passable;                // the search for such literals goes on past it
};

static inline bool name_is_hidden(Slice name) {
    return name.data[0] == '_' || name.data[0] == '#';
}

static inline bool item_is_bare_name(const Item *item) {
    return item->kind == ITEM_FIELD && !item->type_name.text.data && !item->optional &&
           item->cell.width == 0 && item->repeat.kind == REPEAT_NONE;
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
    EXPRESSION_OR, // these five have two operands or more
    EXPRESSION_AND,
    EXPRESSION_COMPARISON,
    EXPRESSION_SUM,
    EXPRESSION_PRODUCT,
    EXPRESSION_NOT, // these three have one
    EXPRESSION_NEGATION,
    EXPRESSION_FUNCTION,
    EXPRESSION_NEXT,
    EXPRESSION_NAME,
    EXPRESSION_NUMBER,
    EXPRESSION_STRING,
} ExpressionKind;

typedef enum { FUNCTION_LEN, FUNCTION_ABS, FUNCTION_COUNT, FUNCTION_SUM } Function;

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
    Slice constant;  // the spelling of a number that is known before the run; otherwise empty
    Binding binding; // of a name, count() or sum()
    bool in_root;    // the binding is the root format's
};

// Whether a next() is next(EOF).
bool expression_is_end_test(const Expression *next);
// The relation that an operator spells.
Relation relation_of(Span comparison);
// Whether it is a whole number above 0 that is known before the run.
bool expression_is_positive(const Expression *count);

// ---- Statements ----

typedef struct Qualifier {
    Span key;
    Expression *value;
    struct Qualifier *next;
} Qualifier;

// `if`, `else if` or `else`, and the lines under it.
typedef struct Arm {
    Span span;
    Expression *test; // NULL for `else`
    Statement *body;
    struct Arm *next;
} Arm;

typedef enum { UNTIL_COUNT, UNTIL_TEXT, UNTIL_END_OF_FILE, UNTIL_FALSE, UNTIL_TRUE } LoopEnd;

// What the qualifiers of an `each` come to.
typedef struct {
    LoopEnd until;
    Expression *limit; // the count, the text or the test
    Expression *separator;
    Slice list_name;
    Settings settings;
} Loop;

typedef enum {
    STATEMENT_LINE,
    STATEMENT_CALL,
    STATEMENT_CHECK,
    STATEMENT_IF,
    STATEMENT_EACH,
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
    ReadRange reads;
    Format *callee;
    Loop *loop;

    Slice key; // from the generator
};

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
    struct Call *calls;    // the last first
    const Format *visitor; // where the search for endless calls that came here began
    bool reached;          // from the root
    uint32_t root_horizon; // only the root's reads before this one can run before a call comes here

    uint32_t node; // from the generator
};

// A line of a `type` section.
typedef struct Declaration {
    Span name, type_name;
    bool optional;
    Qualifier *qualifiers;
    struct Declaration *next;

    // From the checker:
    Mark *nulls;
    bool may_be_missing, used;
} Declaration;

typedef struct {
    Format *formats; // the root first
    Declaration *declarations;
    bool broken;             // it has a syntax error
    Dictionary broken_names; // on the lines that have one: their absence elsewhere proves nothing

    // From the checker:
    const Encoding *encoding;
    Dictionary literal_texts; // of literal items, and of `end`
    Dictionary end_fields;    // the names in `end`
} Description;

#endif
