// The .bbc format: what the compiler writes and the VM loads. docs/bytecode.md is its specification.
//
//   file    = ["#!" line] magic version section* checksum
//   section = id size payload          ids ascend; a section that would be empty is left out
//
// The version is 2 bytes and the checksum (CRC-32, from the magic on) 4, both little-endian. Every other
// number is unsigned LEB128 in its shortest form, below 2^32. A payload is its entries, one after another.
#ifndef COMMON_BYTECODE_BYTECODE_H
#define COMMON_BYTECODE_BYTECODE_H

#include <stdint.h>

#define BYTECODE_MAGIC "\211BBC\r\n\032\n"

enum {
    BYTECODE_MAGIC_SIZE = 8,
    BYTECODE_VERSION = 2, // the latest

    MAX_FILE_SIZE = 16 << 20, // of a source or a .bbc
    MAX_NODES = 1 << 20,
    MAX_INSTRUCTIONS = 1 << 21,
    MAX_LAYOUTS = 1 << 12,
    MAX_REGISTERS = 1 << 16, // in one format
    MAX_NAME_LENGTH = 255,
    MAX_SHAPE_DEPTH = 512, // of nodes, and of loops, in one format
    MAX_PEEK_DEPTH = 4,
    MAX_COLUMN = 1 << 30, // and width
    MAX_NODE_MARKS = 100, // forms, and null registers, of one node
    MAX_FORM_LENGTH = 255,
};

typedef enum {
    SECTION_STRINGS = 1,  // entry: length, UTF-8 bytes. Numbered from 0
    SECTION_LISTS = 2,    // entry: count, literals. Numbered from 1; list 0 is empty
    SECTION_LAYOUTS = 3,  // entry: LayoutFlags, count, (LayoutKey, string)s. From 1; layout 0 sets nothing
    SECTION_SHAPE = 4,    // entry: a node, see NodeFlags. Numbered from 0, in the order of the code
    SECTION_CODE = 5,     // entry: opcode, operands
    SECTION_ENCODING = 6, // the name of the data's encoding
    // From version 2:
    SECTION_PATTERNS = 7, // entry: length, a table of common/pattern. Numbered from 0
    SECTION_FILE = 8,     // entry: FileKey, number

    SECTION_FIRST_SKIPPABLE = 64, // a VM passes over the ids from here on that it does not know
    SECTION_SOURCE_NAME = 64,     // the description's base name
    SECTION_SOURCE = 65,          // the description, as UTF-8 with LF line ends
    SECTION_SOURCE_PLACES = 66,   // entry, one for each instruction: line, column
} SectionId;

// A literal is stored as string << 2 | kind. Its text is trimmed and, in a list, not empty; but a null
// spelling is free of both rules.
typedef enum {
    LITERAL_WORDS,       // 'text'; also each entry of a list of null spellings
    LITERAL_PUNCTUATION, // "text"
    LITERAL_NUMBER,
} LiteralKind;

// A value operand is stored as index << 2 | source.
typedef enum {
    SOURCE_REGISTER,
    SOURCE_ROOT_REGISTER, // of the first format's outermost call
    SOURCE_STRING,
    SOURCE_NUMBER, // a string that spells a number
} ValueSource;

// Both of those: the tag is the kind or the source.
static inline uint32_t tagged(uint32_t index, unsigned tag) {
    return index << 2 | tag;
}

static inline uint32_t index_of(uint32_t operand) {
    return operand >> 2;
}

static inline unsigned tag_of(uint32_t operand) {
    return operand & 3;
}

// What holds for the whole file. Keys ascend.
typedef enum {
    FILE_NEWLINE,     // a string: only this text ends a line
    FILE_LINE_LENGTH, // instead: so many characters are a line
    FILE_BYTE_WIDTHS, // 1: widths and columns count the bytes of the file's encoding
    FILE_FALLBACK,    // a string: the one-byte encoding of lines that are not UTF-8
    FILE_TABLE,       // a string: the name of the record that makes a row
} FileKey;

typedef enum {
    LAYOUT_WRAP = 1,
    LAYOUT_IGNORE_CASE = 2,
    LAYOUT_DECIMAL_COMMA = 4,
    LAYOUT_VARIABLE = 8, // from version 2: `delimit` may set its delimiter
} LayoutFlags;

// The strings are not empty and hold no line end. Keys ascend, but for those that may repeat.
typedef enum {
    LAYOUT_DELIMITER,   // in version 1, one character
    LAYOUT_QUOTE,       // one character
    LAYOUT_ESCAPE,      // one character
    LAYOUT_JOIN,        //
    LAYOUT_PUNCT,       // a set of characters
    LAYOUT_COMMENT,     // starts a comment; any number of them may follow the keys above
    LAYOUT_COMMENT_END, // straight after a LAYOUT_COMMENT: that comment runs to here, not to the line's end
    // From version 2, any number of each:
    LAYOUT_OTHER_QUOTE, // one character; the layout must have a LAYOUT_QUOTE
    LAYOUT_FOLD,
} LayoutKey;

typedef enum {
    NODE_FORMAT, // has no parent
    NODE_LIST,   // an `each`; its one child is a NODE_RECORD
    NODE_RECORD,
    NODE_REPEAT, // `{n}` or `...`; its one child is a NODE_GROUP or a field
    NODE_GROUP,
    NODE_CALL, // has no children of its own: the called format's stand in
    NODE_LITERAL,
    // The rest are fields.
    NODE_UNTYPED,
    NODE_STRING,
    NODE_TEXT,
    NODE_RAW,
    NODE_INTEGER,
    NODE_FLOAT,
    NODE_NUMBOOL,
    // From version 2. A kind from NODE_DATE on is stored as that, with the difference in the next number.
    NODE_AUTO,
    NODE_DATE,
    NODE_TIME,
    NODE_DATETIME,
    NODE_KIND_COUNT,
} NodeKind;

// node = kind|flags  name  [parent]  [key]  [nulls]  [format]  [null registers]  [pattern]  [spelling]
// [forms] `parent`, but for NODE_FORMAT, is the distance back to it. `format`, for NODE_CALL, is a
// NODE_FORMAT.
typedef enum {
    NODE_KIND_MASK = 15,
    NODE_HIDDEN = 16,   // not output, nor is anything in it. Only such nodes may be named _ or #name
    NODE_OPTIONAL = 32, // a field that may be missing; `nulls` is a list of spellings of that
    NODE_KEYED = 64,    // `key` is its name in JSON
    // From version 2, in which a group that is read by `parts` may be optional too:
    NODE_BARE = 128,           // `$`: the value of its parent. It is named BARE_NAME
    NODE_NAMED = 256,          // a list or repeat whose children are named by the data
    NODE_NULL_REGISTERS = 512, // count, registers: their values spell "missing" too
    NODE_PATTERN = 1024,       // the number of the pattern that it is read by
    NODE_SPELLED = 2048,       // the flags of a Spelling, its thousands mark as 1 + a string or 0, its scale
    NODE_FORMS = 4096,         // count, strings
} NodeFlags;

#define BARE_NAME "value"

// Which line `line` opens. Comment lines are passed over in every mode.
typedef enum {
    LINE_NONBLANK,
    LINE_ANY,
    LINE_ANY_OR_END, // the end of the file counts as a blank line
} LineMode;

typedef enum {
    TAKE_END = 1,         // the end of the file is an error, or a match if the text is empty
    TAKE_PUNCTUATION = 2, // match as "text", not as 'text'
} TakeFlags;

typedef enum { MERGE_ONCE, MERGE_FIRST, MERGE_LAST } MergeMode;

typedef enum {
    RELATION_EQUAL,
    RELATION_NOT_EQUAL,
    RELATION_LESS,
    RELATION_LESS_OR_EQUAL,
    RELATION_GREATER,
    RELATION_GREATER_OR_EQUAL,
} Relation;

#endif
