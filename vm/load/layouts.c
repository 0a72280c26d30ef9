// Reads the table of layouts.
#include "common/text/buffer.h"
#include "common/text/utf8.h"
#include "vm/load/loader.h"

enum { FIRST_FLAGS = LAYOUT_WRAP | LAYOUT_IGNORE_CASE | LAYOUT_DECIMAL_COMMA, NO_KEY = -1 };

typedef struct {
    Loader *loader;
    Slice in;
    size_t layout_capacity;
    size_t comment_count, comment_capacity;
    size_t mark_count, mark_capacity;
    int last_key; // in this layout
} LayoutReader;

static bool add_comment(LayoutReader *reader, Layout *layout, Slice start) {
    Program *program = reader->loader->program;
    Comment *comments = array_grow(program->comment_storage, &reader->comment_capacity,
                                   reader->comment_count + 1, sizeof *comments);
    if (!comments) {
        return loader_out_of_memory(reader->loader);
    }
    program->comment_storage = comments;
    comments[reader->comment_count++] = (Comment){start, slice_of("")};
    layout->comment_count++;
    return true;
}

static bool add_mark(LayoutReader *reader, TextList *list, Slice text) {
    Program *program = reader->loader->program;
    Slice *marks =
        array_grow(program->mark_storage, &reader->mark_capacity, reader->mark_count + 1, sizeof *marks);
    if (!marks) {
        return loader_out_of_memory(reader->loader);
    }
    program->mark_storage = marks;
    marks[reader->mark_count++] = text;
    list->count++;
    return true;
}

static bool is_character(Slice text) {
    return utf8_offset(text, 1) == text.length;
}

static bool set_mark(LayoutReader *reader, Layout *layout, int key, Slice text) {
    Loader *loader = reader->loader;
    if (key == LAYOUT_FOLD) {
        return add_mark(reader, &layout->folds, text);
    }
    if (key == LAYOUT_OTHER_QUOTE) {
        return require(loader, key >= reader->last_key, RULE_LAYOUT_ORDER) &&
               require(loader, layout->quote.length > 0, RULE_OTHER_QUOTE) &&
               require(loader, is_character(text), RULE_MARK_CHARACTER) &&
               add_mark(reader, &layout->other_quotes, text);
    }
    if (key == LAYOUT_COMMENT) {
        return require(loader, reader->last_key <= LAYOUT_COMMENT_END, RULE_LAYOUT_ORDER) &&
               add_comment(reader, layout, text);
    }
    if (key == LAYOUT_COMMENT_END) {
        if (!require(loader, reader->last_key == LAYOUT_COMMENT, RULE_COMMENT_END)) {
            return false;
        }
        loader->program->comment_storage[reader->comment_count - 1].end = text;
        return true;
    }
    Slice *marks[] = {[LAYOUT_DELIMITER] = &layout->delimiter,
                      [LAYOUT_QUOTE] = &layout->quote,
                      [LAYOUT_ESCAPE] = &layout->escape,
                      [LAYOUT_JOIN] = &layout->join,
                      [LAYOUT_PUNCT] = &layout->punct};
    *marks[key] = text;
    bool may_be_long = key > LAYOUT_ESCAPE || (key == LAYOUT_DELIMITER && has_additions(loader));
    return require(loader, key > reader->last_key, RULE_LAYOUT_ORDER) &&
           require(loader, may_be_long || is_character(text), RULE_MARK_CHARACTER);
}

static bool read_mark(LayoutReader *reader, Layout *layout) {
    Loader *loader = reader->loader;
    uint32_t key = 0;
    uint32_t string = 0;
    if (!take_number(loader, &reader->in, &key) || !take_number(loader, &reader->in, &string) ||
        !require(loader, key <= (has_additions(loader) ? LAYOUT_FOLD : LAYOUT_COMMENT_END),
                 RULE_LAYOUT_KEY) ||
        !check_string_trait(loader, string, TRAIT_ONE_LINE, RULE_ONE_LINE)) {
        return false;
    }
    Slice text = loader->program->strings[string];
    if (!require(loader, text.length > 0, RULE_MARK_EMPTY) || !set_mark(reader, layout, (int)key, text)) {
        return false;
    }
    reader->last_key = (int)key;
    return true;
}

static bool read_layout(LayoutReader *reader, uint32_t flags, uint32_t mark_count) {
    Program *program = reader->loader->program;
    Layout *layouts =
        array_grow(program->layouts, &reader->layout_capacity, program->layout_count + 1, sizeof *layouts);
    if (!layouts) {
        return loader_out_of_memory(reader->loader);
    }
    program->layouts = layouts;
    Layout *layout = &layouts[program->layout_count++];
    layout->delimiter = layout->quote = layout->escape = layout->join = layout->punct = slice_of("");
    layout->wrap = flags & LAYOUT_WRAP;
    layout->ignore_case = flags & LAYOUT_IGNORE_CASE;
    layout->variable = flags & LAYOUT_VARIABLE;
    layout->point = flags & LAYOUT_DECIMAL_COMMA ? ',' : '.';
    reader->last_key = NO_KEY;
    for (uint32_t i = 0; i < mark_count; i++) {
        if (!read_mark(reader, layout)) {
            return false;
        }
    }
    return true;
}

static void point_at_marks(const Program *program, TextList *list, size_t *first) {
    list->texts = list->count > 0 ? &program->mark_storage[*first] : NULL;
    *first += list->count;
}

// The storage moves as it grows, so the layouts can point into it only at the end.
static void point_at_storage(Program *program) {
    size_t first = 0;
    size_t first_mark = 0;
    for (Layout *layout = program->layouts; layout < program->layouts + program->layout_count; layout++) {
        layout->comments = layout->comment_count > 0 ? &program->comment_storage[first] : NULL;
        first += layout->comment_count;
        point_at_marks(program, &layout->other_quotes, &first_mark);
        point_at_marks(program, &layout->folds, &first_mark);
    }
}

bool load_layouts(Loader *loader) {
    LayoutReader reader = {.loader = loader, .in = loader->sections.layouts};
    if (!read_layout(&reader, 0, 0)) {
        return false;
    }
    while (reader.in.length > 0) {
        loader_at(loader, "layout", loader->program->layout_count);
        uint32_t flags = 0;
        uint32_t mark_count = 0;
        if (!require(loader, loader->program->layout_count < MAX_LAYOUTS, RULE_LAYOUT_COUNT) ||
            !take_number(loader, &reader.in, &flags) || !take_number(loader, &reader.in, &mark_count) ||
            !require(loader, flags <= (FIRST_FLAGS | (has_additions(loader) ? LAYOUT_VARIABLE : 0)),
                     RULE_LAYOUT_FLAGS) ||
            !read_layout(&reader, flags, mark_count)) {
            return false;
        }
    }
    point_at_storage(loader->program);
    return true;
}
