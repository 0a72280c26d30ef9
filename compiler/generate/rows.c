// The record that `table=` names.
#include "compiler/generate/generator.h"

static bool can_make_rows(const Node *node) {
    return (node->kind == NODE_RECORD || node->kind == NODE_GROUP || node->kind == NODE_FORMAT) &&
           !(node->flags & NODE_HIDDEN) && !node->makes_no_rows && !name_is_dollar(node->spelled_name);
}

static const char *hint_for_table(const Generator *generator, const Guess *guess) {
    for (const Format *format = generator->description->formats; format; format = format->next) {
        if (dictionary_find(&format->records, guess->word)) {
            return "a loop with `by`, `glue` or `merge` cannot make rows, nor can what is hidden; name the "
                   "record around it";
        }
    }
    return guess_hint(generator->compiler, guess, "name an `each`, a group or a format");
}

void check_table(Generator *generator) {
    const Expression *table = generator->description->table;
    if (!table) {
        return;
    }
    const Node *nodes = compiler_array(generator->compiler, generator->nodes);
    Guess guess = {.word = table->text};
    for (uint32_t i = 0; i < generator->node_count; i++) {
        if (!can_make_rows(&nodes[i])) {
            continue;
        }
        if (slice_equal(nodes[i].spelled_name, table->text)) {
            return;
        }
        guess_consider(&guess, nodes[i].spelled_name);
    }
    error_at(generator->compiler, table->span, "there is no record `%s` that can make a row",
             shown(generator->compiler, table->text))
        ->hint = hint_for_table(generator, &guess);
}
