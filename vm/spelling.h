// What messages and views call the parts of a program.
#ifndef VM_SPELLING_H
#define VM_SPELLING_H

#include "common/bytecode/bytecode.h"

// For a typed field, that is its type.
static inline const char *node_kind_name(NodeKind kind) {
    static const char *const names[NODE_KIND_COUNT] = {
        [NODE_FORMAT] = "format",   [NODE_LIST] = "list",       [NODE_RECORD] = "record",
        [NODE_REPEAT] = "repeat",   [NODE_GROUP] = "group",     [NODE_CALL] = "call",
        [NODE_LITERAL] = "literal", [NODE_UNTYPED] = "untyped", [NODE_STRING] = "String",
        [NODE_TEXT] = "Text",       [NODE_RAW] = "Raw",         [NODE_INTEGER] = "Integer",
        [NODE_FLOAT] = "Float",     [NODE_NUMBOOL] = "NumBool", [NODE_AUTO] = "Auto",
        [NODE_DATE] = "Date",       [NODE_TIME] = "Time",       [NODE_DATETIME] = "DateTime",
    };
    return names[kind];
}

static inline const char *relation_sign(Relation relation) {
    static const char *const signs[] = {"==", "!=", "<", "<=", ">", ">="};
    return signs[relation];
}

#endif
