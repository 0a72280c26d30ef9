// Strings, lists, layouts and patterns. Each is stored once, and numbered in the order of first use.
#include "common/bytecode/container.h"
#include "compiler/generate/generator.h"

Entry *string_entry(Generator *generator, Slice text) {
    Table *strings = &generator->strings;
    uint32_t count = strings->entries.count;
    Entry *entry = dictionary_add(generator->compiler, &strings->entries, text);
    if (entry->number == count) {
        container_add_number(strings->section, (uint32_t)text.length);
        buffer_add_slice(strings->section, text);
    }
    return entry;
}

uint32_t string_number(Generator *generator, Slice text) {
    return string_entry(generator, text)->number;
}

uint32_t literal_operand(Generator *generator, const Item *literal) {
    return tagged(string_number(generator, literal->text), literal->literal);
}

// A mark may be long, and is inherited by many blocks.
static uint32_t mark_string(Generator *generator, Mark *mark) {
    if (!mark->string) {
        mark->string = 1 + string_number(generator, mark->text);
    }
    return mark->string - 1;
}

Buffer *begin_entry(Generator *generator) {
    generator->entry->length = 0;
    return generator->entry;
}

// Returns the number, from 1, of the entry that was put together. Entries that have different owners are kept
// apart, though their bytes are the same.
static uint32_t finish_entry(Generator *generator, Table *table, const void *owner) {
    Compiler *compiler = generator->compiler;
    size_t length = generator->entry->length;
    buffer_add(generator->entry, (const void *)&owner, sizeof owner);
    Slice key = compiler_contents(compiler, generator->entry);
    const Entry *entry = dictionary_find(&table->entries, key);
    if (!entry) {
        entry = dictionary_add(compiler, &table->entries, compiler_copy(compiler, key));
        buffer_add(table->section, key.data, length);
    }
    if (table->section->length > MAX_FILE_SIZE) {
        refuse_size(generator->compiler, generator->place, MAX_FILE_SIZE, "bytes of bytecode");
    }
    return entry->number + 1;
}

uint32_t list_number(Generator *generator, const uint32_t *literals, size_t count) {
    if (count == 0) {
        return 0;
    }
    Buffer *entry = begin_entry(generator);
    container_add_number(entry, (uint32_t)count);
    for (size_t i = 0; i < count; i++) {
        container_add_number(entry, literals[i]);
    }
    return finish_entry(generator, &generator->lists, NULL);
}

uint32_t null_list(Generator *generator, const Item *field) {
    Mark *lists[] = {generator->settings->nulls, field->nulls};
    uint32_t literals[2 * MAX_MARKS];
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        for (Mark *mark = lists[i]; mark; mark = mark->next) {
            if (!mark->field) {
                literals[count++] = tagged(mark_string(generator, mark), LITERAL_WORDS);
            }
        }
    }
    return count > 0 ? list_number(generator, literals, count) : 0;
}

static void add_mark(Generator *generator, LayoutKey key, Mark *mark) {
    if (mark) {
        container_add_number(generator->entry, key);
        container_add_number(generator->entry, mark_string(generator, mark));
    }
}

static void add_marks(Generator *generator, LayoutKey key, Mark *marks) {
    for (; marks; marks = marks->next) {
        add_mark(generator, key, marks);
    }
}

static uint32_t count_marks(const Settings *settings) {
    uint32_t count = mark_count(settings->other_quotes) + mark_count(settings->folds);
    for (LayoutKey key = 0; key < LAYOUT_COMMENT; key++) {
        count += settings->marks[key] != NULL;
    }
    for (const Mark *comment = settings->comments; comment; comment = comment->next) {
        count += comment->end ? 2 : 1;
    }
    return count;
}

uint32_t layout_number(Generator *generator, const Settings *settings) {
    uint32_t count = count_marks(settings);
    if (count == 0 && settings->flags == 0) {
        return 0;
    }
    Buffer *entry = begin_entry(generator);
    container_add_number(entry, settings->flags);
    container_add_number(entry, count);
    for (LayoutKey key = 0; key < LAYOUT_COMMENT; key++) {
        add_mark(generator, key, settings->marks[key]);
    }
    for (Mark *comment = settings->comments; comment; comment = comment->next) {
        add_mark(generator, LAYOUT_COMMENT, comment);
        add_mark(generator, LAYOUT_COMMENT_END, comment->end);
    }
    add_marks(generator, LAYOUT_OTHER_QUOTE, settings->other_quotes);
    add_marks(generator, LAYOUT_FOLD, settings->folds);
    uint32_t number = finish_entry(generator, &generator->layouts, settings->delimiter_field);
    if (number >= MAX_LAYOUTS) {
        refuse_size(generator->compiler, generator->place, MAX_LAYOUTS - 1, "different layouts");
    }
    return number;
}

uint32_t pattern_number(Generator *generator, const Expression *pattern) {
    Pattern *compiled = pattern->pattern;
    if (!compiled->number) {
        Buffer *entry = begin_entry(generator);
        container_add_number(entry, (uint32_t)compiled->table.length);
        buffer_add_slice(entry, compiled->table);
        compiled->number = finish_entry(generator, &generator->patterns, NULL);
    }
    return compiled->number - 1;
}
