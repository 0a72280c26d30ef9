// Reads the table of lists of literals.
#include "common/text/buffer.h"
#include "vm/load/loader.h"

#include <stdlib.h>

typedef struct {
    Loader *loader;
    Slice in;
    size_t list_capacity;
    size_t literal_count, literal_capacity;
} ListReader;

// Takes away the traits that a list with this literal cannot have.
static bool read_literal(ListReader *reader, uint8_t *traits) {
    Loader *loader = reader->loader;
    Program *program = loader->program;
    uint32_t operand = 0;
    if (!take_number(loader, &reader->in, &operand) || !check_literal(loader, operand)) {
        return false;
    }
    Literal *literals = array_grow(program->literal_storage, &reader->literal_capacity,
                                   reader->literal_count + 1, sizeof *literals);
    if (!literals) {
        return loader_out_of_memory(loader);
    }
    program->literal_storage = literals;
    Literal literal = literals[reader->literal_count++] = program_literal(program, operand);
    if (literal.text.length == 0 || !(loader->string_traits[index_of(operand)] & TRAIT_TRIMMED)) {
        *traits &= (uint8_t)~TRAIT_STOPS;
    }
    if (literal.kind != LITERAL_WORDS) {
        *traits &= (uint8_t)~TRAIT_NULLS;
    }
    return true;
}

static bool read_list(ListReader *reader, uint32_t count) {
    Loader *loader = reader->loader;
    Program *program = loader->program;
    LiteralList *lists =
        array_grow(program->lists, &reader->list_capacity, program->list_count + 1, sizeof *lists);
    if (!lists) {
        return loader_out_of_memory(loader);
    }
    program->lists = lists;
    uint8_t *traits = &loader->list_traits[program->list_count];
    *traits = TRAIT_STOPS | TRAIT_NULLS;
    lists[program->list_count++].count = count;
    for (uint32_t i = 0; i < count; i++) {
        if (!read_literal(reader, traits)) {
            return false;
        }
    }
    return true;
}

// The storage moves as it grows, so the lists can point into it only at the end.
static void point_at_literals(Program *program) {
    size_t first = 0;
    for (LiteralList *list = program->lists; list < program->lists + program->list_count; list++) {
        list->literals = list->count > 0 ? &program->literal_storage[first] : NULL;
        first += list->count;
    }
}

bool load_lists(Loader *loader) {
    ListReader reader = {.loader = loader, .in = loader->sections.lists};
    loader->list_traits = malloc(reader.in.length + 1);
    if (!loader->list_traits) {
        return loader_out_of_memory(loader);
    }
    if (!read_list(&reader, 0)) {
        return false;
    }
    while (reader.in.length > 0) {
        loader_at(loader, "list", loader->program->list_count);
        uint32_t count = 0;
        if (!take_number(loader, &reader.in, &count) || !read_list(&reader, count)) {
            return false;
        }
    }
    point_at_literals(loader->program);
    return true;
}
