// The literals that can come next after each item of a line: the next item if it is a literal, looking into
// groups and past `[ ]`, `x?` and `x...`; at the end of a repeated group, its own first literal too.
#include "compiler/generate/generator.h"

// One for each different literal.
typedef struct {
    uint32_t operand;
    uint32_t seen; // the last union that met it
} Literal;

// A set is a list, and shares its tail with the set that it was made from. NULL is the empty set.
struct Stop {
    Literal *literal;
    Stop *next;
    uint32_t size;
    uint32_t lists[2]; // 1 + the number of the list of all, and of the punctuation; 0 until it is needed
};

static Stop *with_literal(Generator *generator, Stop *set, Literal *literal) {
    Stop *stop = NEW(generator->compiler, Stop);
    *stop = (Stop){.literal = literal, .next = set, .size = set ? set->size + 1 : 1};
    if (stop->size > MAX_STOPS) {
        error_at(generator->compiler, generator->place, "more than %d different literals can come next here",
                 MAX_STOPS)
            ->hint = "read the word as a field, and test that with `if`";
        compiler_give_up(generator->compiler);
    }
    return stop;
}

static Stop *just(Generator *generator, const Item *literal) {
    Entry *string = string_entry(generator, literal->text);
    if (!string->value) {
        string->value = compiler_allocate(generator->compiler, (LITERAL_NUMBER + 1) * sizeof(Literal));
    }
    Literal *of_kind = string->value;
    of_kind[literal->literal].operand = literal_operand(generator, literal);
    return with_literal(generator, NULL, &of_kind[literal->literal]);
}

static Stop *union_of(Generator *generator, Stop *a, Stop *b) {
    if (!a || !b) {
        return a ? a : b;
    }
    Stop *set = a->size > b->size ? a : b;
    const Stop *smaller = set == a ? b : a;
    generator->unions++;
    for (const Stop *stop = set; stop; stop = stop->next) {
        stop->literal->seen = generator->unions;
    }
    for (; smaller; smaller = smaller->next) {
        if (smaller->literal->seen != generator->unions) {
            set = with_literal(generator, set, smaller->literal);
        }
    }
    return set;
}

static void find_leaders(Generator *generator, Item *item) {
    bool open = true; // all that is inside so far can be passed
    for (Item *inner = item->items.first; inner; inner = inner->next) {
        find_leaders(generator, inner);
        if (open && item->kind != ITEM_PARTS) {
            generator->place = item->span;
            item->leaders = union_of(generator, item->leaders, inner->leaders);
            open = inner->passable;
        }
    }
    if (item->kind == ITEM_LITERAL && item->cell.width == 0 && item->text.length > 0) {
        item->leaders = just(generator, item);
    }
    item->passable = item->kind == ITEM_OPTION || item->repeat.kind == REPEAT_OPEN || item->may_be_missing ||
                     (item->kind == ITEM_GROUP && open);
}

static void hand_down(Generator *generator, Items items, Stop *following) {
    for (Item *item = items.last; item; item = item->previous) {
        generator->place = item->span;
        item->stops = following;
        bool repeats = item->repeat.kind != REPEAT_NONE;
        Stop *after_inside = repeats ? union_of(generator, item->leaders, following) : following;
        hand_down(generator, item->items, item->kind == ITEM_PARTS ? NULL : after_inside);
        if (item->previous) {
            generator->place = item->previous->span;
            following = item->passable ? union_of(generator, item->leaders, following) : item->leaders;
        }
    }
}

void find_stops(Generator *generator, Items line) {
    for (Item *item = line.first; item; item = item->next) {
        find_leaders(generator, item);
    }
    hand_down(generator, line, NULL);
}

static uint32_t list_of(Generator *generator, Stop *stops, bool only_punctuation) {
    if (!stops) {
        return 0;
    }
    if (!stops->lists[only_punctuation]) {
        uint32_t literals[MAX_STOPS];
        size_t count = 0;
        for (const Stop *stop = stops; stop; stop = stop->next) {
            literals[count] = stop->literal->operand;
            count += !only_punctuation || tag_of(literals[count]) == LITERAL_PUNCTUATION;
        }
        stops->lists[only_punctuation] = 1 + list_number(generator, literals, count);
    }
    return stops->lists[only_punctuation] - 1;
}

uint32_t all_stops(Generator *generator, Stop *stops) {
    return list_of(generator, stops, false);
}

uint32_t punctuation_stops(Generator *generator, Stop *stops) {
    return list_of(generator, stops, true);
}
