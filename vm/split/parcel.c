#include "vm/split/parcel.h"

#include "vm/run/instructions.h"
#include "vm/run/keep/stores.h"
#include "vm/run/places.h"
#include "vm/run/report/report.h"
#include "vm/run/storage.h"

#include <stdlib.h>

enum { KIND_BITS = 7, IS_UNTYPED = 8, IS_ASCII = 16, IS_COUNTED = 32 };

void pack_word(Buffer *out, uint64_t word) {
    buffer_add(out, &word, sizeof word);
}

uint64_t unpack_word(Unpacking *from) {
    uint64_t word = 0;
    if (from->rest.length >= sizeof word) {
        memcpy(&word, from->rest.data, sizeof word);
        from->rest = slice_from(from->rest, sizeof word);
    }
    return word;
}

void pack_text(Buffer *out, Slice text) {
    pack_word(out, text.length);
    buffer_add_slice(out, text);
}

Slice unpack_text(Unpacking *from) {
    uint64_t length = unpack_word(from);
    Slice text = slice_part(from->rest, 0, length < from->rest.length ? (size_t)length : from->rest.length);
    from->rest = slice_from(from->rest, text.length);
    return text;
}

uint64_t unpack_line(Unpacking *from) {
    uint64_t line = unpack_word(from);
    return line >= FIRST_PIECE_LINE ? line - FIRST_PIECE_LINE + from->first_line : line;
}

void pack_place(Buffer *out, Machine *machine, const Place *place) {
    pack_word(out, place->line);
    if (place->line != 0 && place->line != LINE_OF_ITEM_BEFORE) {
        size_t at;
        pack_text(out, place_surroundings(machine, place, &at));
        pack_word(out, at);
        pack_word(out, place_column(machine, place) - place->padding);
        pack_word(out, place->offset);
        pack_word(out, place->length);
        pack_word(out, place->padding);
    }
}

Place unpack_place(Unpacking *from) {
    Place place = {.line = unpack_line(from)};
    if (place.line == 0 || place.line == LINE_OF_ITEM_BEFORE) {
        return place.line == 0 ? place : from->item_before;
    }
    Slice line = unpack_text(from);
    uint32_t at = (uint32_t)unpack_word(from);
    uint64_t column = unpack_word(from);
    place.offset = unpack_word(from);
    place.length = (uint32_t)unpack_word(from);
    place.padding = (uint32_t)unpack_word(from);
    place.pin = calloc(1, sizeof(Pin) + line.length + STRING_PADDING);
    if (!place.pin) {
        fail_no_memory(from->machine);
        return (Place){0};
    }
    *place.pin =
        (Pin){.older = from->machine->pins, .column = column, .at = at, .length = (uint32_t)line.length};
    memcpy(place.pin->text, line.data, line.length);
    from->machine->pins = place.pin;
    return place;
}

static void pack_kept(Buffer *out, const Value *value) {
    pack_word(out, (uint64_t)value->kind | (value->untyped ? IS_UNTYPED : 0) | (value->ascii ? IS_ASCII : 0) |
                       (value->counted ? IS_COUNTED : 0));
    pack_word(out, (uint64_t)value->integer);
    pack_text(out, value->text);
}

Value unpack_kept(Unpacking *from) {
    uint64_t bits = unpack_word(from);
    Value value = {.kind = (ValueKind)(bits & KIND_BITS),
                   .untyped = bits & IS_UNTYPED,
                   .ascii = bits & IS_ASCII,
                   .counted = bits & IS_COUNTED};
    value.integer = (int64_t)unpack_word(from);
    value.text = unpack_text(from);
    return value;
}

void pack_value(Buffer *out, Machine *machine, const Value *value) {
    pack_kept(out, value);
    pack_place(out, machine, &value->place);
}

Value unpack_value(Unpacking *from) {
    Value value = unpack_kept(from);
    value.place = unpack_place(from);
    return storage_own(from->machine, &value) == GOOD ? value : (Value){0};
}

void pack_store(Buffer *out, const Store *store) {
    pack_word(out, store ? store->count : 0);
    for (size_t i = 0; store && i < store->count; i++) {
        Value value = store_value(store, i);
        pack_kept(out, &value);
    }
}

// The values pass through the register itself.
void unpack_store(Unpacking *from, uint32_t index) {
    Machine *machine = from->machine;
    const Instruction keep = {.opcode = OP_KEEP, .a = index, .b = tagged(index, SOURCE_REGISTER)};
    Value own = machine->registers[index];
    stores_drop(machine, index, 1);
    for (uint64_t left = unpack_word(from); left > 0 && !machine->stopped; left--) {
        machine->registers[index] = unpack_kept(from);
        run_keep(machine, &keep);
    }
    machine->registers[index] = own;
}

void pack_delimiters(Buffer *out, const Machine *machine) {
    for (size_t i = 0; i < machine->program->layout_count; i++) {
        if (machine->layouts[i].variable) {
            pack_text(out, machine->layouts[i].delimiter);
        }
    }
}

void unpack_delimiters(Unpacking *from) {
    Machine *machine = from->machine;
    Value own = machine->registers[0]; // there is room for one, even in a format with none
    for (uint32_t i = 0; i < machine->program->layout_count && !machine->stopped; i++) {
        Slice text = machine->layouts[i].variable ? unpack_text(from) : (Slice){no_text, 0};
        if (text.length > 0) {
            machine->registers[0] = (Value){.kind = VALUE_STRING, .text = text};
            run_delimit(machine,
                        &(Instruction){.opcode = OP_DELIMIT, .a = i, .b = tagged(0, SOURCE_REGISTER)});
        }
    }
    machine->registers[0] = own;
}
