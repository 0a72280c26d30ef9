// Names come from the file where it has them: headers, keywords and captions. Otherwise they tell the type.
#include "common/text/utf8.h"
#include "tools/infer/fit/fit.h"

enum { LONGEST_NAME = 40 };

typedef struct {
    Work *work;
    Census taken;
    const Plan *plan;
} Namer;

// The letters from U+00C0 to U+00FF without their accents.
static const char LATIN[] = "aaaaaaaceeeeiiiidnooooo_ouuuuytsaaaaaaaceeeeiiiidnooooo_ouuuuyty";

static bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

// In lower case, with words parted by `_`. NULL if the label has no letter or digit.
static const char *snake_case(Work *work, Slice label) {
    char name[LONGEST_NAME + 4];
    size_t length = 0;
    bool parted = false;
    char before = 0;
    for (size_t at = 0; at < label.length && length < LONGEST_NAME;) {
        uint32_t code = 0;
        size_t size = greater(1, utf8_decode(slice_from(label, at), &code));
        char c = (char)(code < 0x80 ? (char)code : code >= 0xC0 && code <= 0xFF ? LATIN[code - 0xC0] : '_');
        at += size;
        bool lower_next = at < label.length && is_letter(label.data[at]) && !is_upper(label.data[at]);
        parted |=
            is_upper(c) && is_letter(before) && !is_upper(before) && length > 1 && (lower_next || length > 2);
        before = c;
        if (!is_letter(c) && !is_digit(c)) {
            parted |= c != '\'';
            continue;
        }
        if (parted && length > 0) {
            name[length++] = '_';
        }
        name[length++] = to_lower(c);
        parted = false;
    }
    return length == 0 ? NULL
                       : work_format(work, "%s%.*s", is_digit(name[0]) ? "column_" : "", (int)length, name);
}

// The first free one of NAME, NAME_2, NAME_3…; with `numbered`, of NAME_1, NAME_2….
static const char *claim(Namer *namer, const char *base, bool numbered) {
    for (;;) {
        size_t use = ++*census_of(namer->work, &namer->taken, slice_of(base));
        if (use == 1 && !numbered) {
            return base;
        }
        const char *name = work_format(namer->work, "%s_%zu", base, use);
        if ((*census_of(namer->work, &namer->taken, slice_of(name)))++ == 0) {
            return name;
        }
    }
}

static bool is_taken(Namer *namer, const char *name) {
    return *census_of(namer->work, &namer->taken, slice_of(name)) > 0;
}

// The last run of letters in a text, if it is a word.
static const char *last_word(Work *work, Slice text) {
    size_t end = text.length;
    while (end > 0 && !is_letter(text.data[end - 1])) {
        end--;
    }
    size_t start = end;
    while (start > 0 && is_letter(text.data[start - 1])) {
        start--;
    }
    bool plural = end - start > 3 && to_lower(text.data[end - 1]) == 's' &&
                  !is_among(to_lower(text.data[end - 2]), "siu");
    if (plural && end - start > 4 && to_lower(text.data[end - 3]) == 'i' &&
        to_lower(text.data[end - 2]) == 'e') {
        return work_format(work, "%sy", snake_case(work, slice_part(text, start, end - 3)));
    }
    return end - start > 2 ? snake_case(work, slice_part(text, start, end - plural)) : NULL;
}

// The word next to its count, or a line of one marked word above it.
static const char *word_for_loop(Namer *namer, const Part *loop, const Part *before) {
    if (loop->keywords.count > 0 || (loop->form.count > 0 && !loop->form.items[0].valued)) {
        return snake_case(namer->work,
                          loop->keywords.count ? loop->keywords.items[0] : loop->form.items[0].literal);
    }
    if (loop->kind == PART_REPEAT && loop->body->form.count > 0 && !loop->body->form.items[0].valued) {
        return last_word(namer->work, loop->body->form.items[0].literal);
    }
    const Row *counter = loop->source.part ? loop->source.part->rows.items[0] : NULL;
    for (size_t side = 0; counter && side < 2; side++) {
        size_t cell = side ? loop->source.cell + 1 : loop->source.cell - 1;
        const char *word = cell < counter->count && counter->cells[cell].kind == CELL_WORD
                               ? last_word(namer->work, counter->cells[cell].text)
                               : NULL;
        Slice text = word ? counter->cells[cell].text : (Slice){0};
        if (word && strcmp(word, "count") != 0 &&
            (side == 0 || to_lower(text.data[text.length - 1]) == 's')) {
            return word;
        }
    }
    const Row *above = before && before->rows.count > 0 ? before->rows.items[before->rows.count - 1] : NULL;
    bool marked = above && above->count == 1 && above->digited == 0 && row_sign(above);
    return marked && !loop->header ? last_word(namer->work, above->cells[0].text) : NULL;
}

static bool has_table(const Part *repeat) {
    const Part *part = repeat->body;
    while (part && (part->kind != PART_TABLE || part_is_glued(part))) {
        part = part->next;
    }
    return part != NULL;
}

static void name_loops(Namer *namer, Part *part) {
    for (const Part *before = NULL; part; before = part, part = part->next) {
        if (part_is_loop(part) || part->kind == PART_CHOICE) {
            const char *word = word_for_loop(namer, part, before);
            const char *plain = part->kind == PART_CHOICE   ? "line"
                                : part->kind == PART_VALUES ? "value"
                                : part_is_glued(part)       ? "body"
                                : part->kind == PART_REPEAT
                                    ? (has_table(part) && part != namer->plan->main ? "section" : "record")
                                : part == namer->plan->main ? "row"
                                                            : "item";
            part->name = claim(namer, word && !is_taken(namer, word) ? word : plain, false);
        }
        Slot *count = part_is_loop(part) ? referred_slot(part->source) : NULL;
        if (count && !count->name) {
            count->name = claim(namer, work_format(namer->work, "%s_count", part->name), false);
        }
        name_loops(namer, part->body);
    }
}

static const char *name_by_type(const Namer *namer, const Part *part, const Slot *slot) {
    static const char *const by_type[] = {
        [AS_STRING] = "label", [AS_INTEGER] = "number",   [AS_FLOAT] = "value", [AS_DATE] = "date",
        [AS_TIME] = "time",    [AS_DATE_TIME] = "moment", [AS_TEXT] = "text"};
    if (part_is_free(part) && part->form.count == 1 && (slot->type == AS_TEXT || slot->type == AS_STRING)) {
        return part == namer->plan->first ? "title" : "note";
    }
    if (slot->cell == 0 && part->keywords.count > 1) {
        return "kind";
    }
    return slot->clock ? "time" : slot->serial ? "id" : slot->referred ? "flag" : by_type[slot->type];
}

// The literal words just before a field.
static const char *name_by_literal(Namer *namer, const Form *form, size_t at) {
    Slice words = form->items[at].literal;
    for (size_t i = at; words.length == 0 && i > 0 && !form->items[i - 1].valued; i--) {
        words = snake_case(namer->work, form->items[i - 1].literal) ? form->items[i - 1].literal : words;
    }
    const char *name = snake_case(namer->work, words);
    return name && (strlen(name) > 1 || form->items[at].literal.length > 0) && !is_taken(namer, name) ? name
                                                                                                      : NULL;
}

static void name_slots(Namer *namer, Part *part) {
    Form *form = &part->form;
    const char **plain = MAKE(namer->work, const char *, form->count);
    Census uses = {0};
    for (size_t i = 0; i < form->count; i++) {
        Slot *slot = &form->items[i];
        if (slot->vacant && i == 0 && namer->plan->sheet->dialect.delimiter == '|' &&
            slot->label.length == 0) { // a border
            slot->name = "_";
        } else if (slot->valued && !slot->name) {
            const char *name = snake_case(namer->work, slot->label);
            name = name ? name : name_by_literal(namer, form, i);
            slot->name = name ? claim(namer, name, false) : NULL;
            plain[i] = name ? NULL : name_by_type(namer, part, slot);
            *census_of(namer->work, &uses, slice_of(plain[i] ? plain[i] : "")) += 1;
        }
    }
    for (size_t i = 0; i < form->count; i++) {
        if (plain[i]) {
            form->items[i].name =
                claim(namer, plain[i], *census_of(namer->work, &uses, slice_of(plain[i])) > 1);
        }
    }
}

static void name_fields(Namer *namer, Part *part) {
    for (; part; part = part->next) {
        name_slots(namer, part);
        name_fields(namer, part->body);
    }
}

static void forget_names(Part *part) {
    for (; part; part = part->next) {
        for (size_t i = 0; i < part->form.count; i++) {
            part->form.items[i].name = NULL;
        }
        forget_names(part->body);
    }
}

// The main table's labels are taken first, so that they keep their own names.
void fit_names(Work *work, Plan *plan) {
    static const char *const reserved[] = {"tamrof", "epyt", "if",  "fi", "each", "chae",
                                           "else",   "htiw", "and", "or", "not",  "other"};
    Namer namer = {.work = work, .plan = plan};
    for (size_t i = 0; i < COUNT_OF(reserved); i++) {
        claim(&namer, reserved[i], false);
    }
    forget_names(plan->first);
    if (plan->main->header) {
        name_slots(&namer, plan->main);
    }
    name_loops(&namer, plan->first);
    name_slots(&namer, plan->main);
    name_fields(&namer, plan->first);
}
