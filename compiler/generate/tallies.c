// The registers behind count(), sum() and x[i].
#include "compiler/generate/generator.h"

static void start_tallies_of(Generator *generator, const Symbol *symbol) {
    if (symbol->count) {
        emit2(generator, OP_MOVE, symbol->count - 1, number_operand(generator, "0"));
    }
    if (symbol->sum) {
        emit2(generator, OP_MOVE, symbol->sum - 1, number_operand(generator, "0"));
    }
    if (symbol->store_size) {
        emit2(generator, OP_MOVE, symbol->store_size - 1, number_operand(generator, "0"));
    }
    if (symbol->store) {
        emit1(generator, OP_FORGET, symbol->store - 1);
    }
}

void start_all_tallies(Generator *generator, const Dictionary *symbols) {
    for (const Entry *entry = symbols->first; entry; entry = entry->next) {
        start_tallies_of(generator, entry->value);
    }
}

void start_tallies(Generator *generator, const ReadRange *loop) {
    for (uint32_t i = loop->from; i < loop->to; i++) {
        if (generator->format->reads[i].loop == loop) {
            start_tallies_of(generator, generator->format->reads[i].symbol);
        }
    }
}

static void keep_value(Generator *generator, const Symbol *symbol) {
    if (symbol->store) {
        emit2(generator, OP_KEEP, symbol->store - 1, register_operand(symbol->value - 1));
    }
    if (symbol->store_size) {
        emit2(generator, OP_COUNT, symbol->store_size - 1, number_operand(generator, "0"));
    }
}

void add_to_tallies(Generator *generator, const Symbol *symbol) {
    if (symbol) {
        keep_value(generator, symbol);
    }
    if (!symbol || !(symbol->count || symbol->sum)) {
        return;
    }
    // A record has no value, and is never missing.
    uint32_t value = symbol->value ? register_operand(symbol->value - 1) : number_operand(generator, "0");
    if (symbol->count) {
        emit2(generator, OP_COUNT, symbol->count - 1, value);
    }
    if (symbol->sum) {
        emit2(generator, OP_SUM, symbol->sum - 1, value);
    }
}

bool has_bound_fields(const Generator *generator, ReadRange reads) {
    for (uint32_t i = reads.from; i < reads.to; i++) {
        if (generator->format->reads[i].symbol->value) {
            return true;
        }
    }
    return false;
}

void clear_fields(Generator *generator, ReadRange reads) {
    for (uint32_t i = reads.from; i < reads.to; i++) {
        const Read *read = &generator->format->reads[i];
        if (read->symbol->value) {
            emit1(generator, OP_CLEAR, read->symbol->value - 1);
        }
        // So that x[i] stays in step with the records. A repeat that was absent has had no values.
        if (!read->loop || read->loop->from < reads.from) {
            keep_value(generator, read->symbol);
        }
    }
}
