// Records and groups that are named by a key inside them. `name` must run once on every way through one,
// before its first output; it is put off until then, so that it comes after the key.
#include "compiler/generate/generator.h"

void begin_naming(Generator *generator, Naming *naming, const Expression *key) {
    generator->parent.has_flags = key != NULL;
    *naming = (Naming){generator->parent.hidden ? NULL : key, true, generator->naming};
    if (naming->key) {
        emit1(generator, OP_CLEAR, naming->key->binding - 1);
        generator->naming = naming;
    }
}

void end_naming(Generator *generator, const Naming *naming) {
    if (naming->key) {
        name_record(generator);
        generator->naming = naming->outer;
    }
}

static bool is_pending(const Generator *generator) {
    return generator->naming && generator->naming->pending;
}

void name_record(Generator *generator) {
    if (is_pending(generator)) {
        emit1(generator, OP_NAME, register_operand(generator->naming->key->binding - 1));
        generator->naming->pending = false;
    }
}

bool is_awaited_key(const Generator *generator, const Symbol *symbol) {
    return is_pending(generator) && generator->naming->key->symbol == symbol;
}

void require_key_in_time(Generator *generator, const Symbol *symbol) {
    Compiler *compiler = generator->compiler;
    for (const Naming *naming = generator->naming; naming; naming = naming->outer) {
        if (naming->key->symbol == symbol && !naming->pending) {
            Problem *problem = error_at(compiler, generator->place,
                                        "`%s` must come before the other output of the record that it names",
                                        shown(compiler, symbol->name));
            problem->note = compiler_format(compiler, "`by` asks for that at %s",
                                            shown_place(compiler, naming->key->span));
            problem->hint = "read what comes before it as #x, and output that after it: x = #x";
            return;
        }
    }
}

static bool items_have_output(Items items) {
    for (const Item *item = items.first; item; item = item->next) {
        if (item->kind == ITEM_OPTION ? items_have_output(item->items) : item_is_output(item)) {
            return true;
        }
    }
    return false;
}

static bool statement_has_output(const Statement *statement);

static bool statements_have_output(const Statement *statements) {
    while (statements && !statement_has_output(statements)) {
        statements = statements->next;
    }
    return statements != NULL;
}

static bool statement_has_output(const Statement *statement) {
    if (statement->name.text.data) {
        return !name_is_hidden(statement->name.text);
    }
    for (const Arm *arm = statement->arms; arm; arm = arm->next) {
        if (statements_have_output(arm->body)) {
            return true;
        }
    }
    return items_have_output(statement->items) || statements_have_output(statement->body);
}

bool is_named_in_items(const Generator *generator, Items items) {
    return is_pending(generator) && !generator->parent.hidden && items_have_output(items);
}

bool is_named_in_statement(const Generator *generator, const Statement *statement) {
    return is_pending(generator) && !generator->parent.hidden && statement_has_output(statement);
}

void end_naming_arm(Generator *generator, bool next) {
    name_record(generator);
    generator->naming->pending = next;
}
