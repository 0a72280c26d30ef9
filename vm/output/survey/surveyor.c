#include "vm/output/survey/surveyor.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/notice.h"

#include <stdlib.h>

// Beside the columns that are picked, some are kept for the message about a pick that is missing.
enum { MOST_UNPICKED = 1000, LONGEST_UNPICKED = 1000 };

bellows_error *surveyor_init(Surveyor *surveyor, const Program *program, const OutputOptions *options,
                             TableKind kind) {
    *surveyor = (Surveyor){.cursor = {.tree = &surveyor->plan.tree}, .seeds_found = 1};
    bellows_error *error = row_plan_assign_roles(&surveyor->plan, program, options, kind);
    return error ? error : questions_init(&surveyor->questions, &surveyor->plan);
}

void surveyor_free(Surveyor *surveyor) {
    row_plan_free(&surveyor->plan);
    questions_free(&surveyor->questions);
    free(surveyor->findings);
    diagnostic_free(surveyor->error);
}

static void refuse_width(Surveyor *surveyor, bool has_long_names) {
    Buffer message = {0};
    Buffer hint = {0};
    if (has_long_names) {
        buffer_printf(&message, "the data's names for columns take over %d MiB", MOST_HEADER_BYTES >> 20);
    } else {
        buffer_printf(&message, "the data names over %d columns, which is too many for a table",
                      MOST_COLUMNS);
    }
    buffer_printf(&hint, "JSON and JSON Lines take any names; or pick a few with %scolumns",
                  option_prefix(surveyor->plan.options));
    surveyor->error = output_refuse(&message, &hint);
}

static uint32_t add_entry(Surveyor *surveyor, NameKey key) {
    NameTable *names = &surveyor->questions.names;
    bool is_name = key.name.length > 0;
    if (surveyor->error || (is_name && surveyor->questions.is_seeded &&
                            (surveyor->name_count >= MOST_UNPICKED || key.name.length > LONGEST_UNPICKED))) {
        return NO_ENTRY;
    }
    surveyor->name_count += is_name;
    bool has_long_names = names->text.length + key.name.length > MOST_HEADER_BYTES;
    if (has_long_names || surveyor->name_count > MOST_COLUMNS || names->count >= MOST_SURVEY_ENTRIES) {
        refuse_width(surveyor, has_long_names);
        return NO_ENTRY;
    }
    uint32_t entry = name_table_find_or_add(names, key);
    surveyor->error = entry == NO_ENTRY ? diagnostic_no_memory() : NULL;
    return entry;
}

HOT uint32_t find_entry(Surveyor *surveyor, NameKey key) {
    if (key.scope == NO_ENTRY) {
        return NO_ENTRY;
    }
    uint32_t entry = name_table_follow(&surveyor->questions.names, key);
    return entry != NO_ENTRY ? entry : add_entry(surveyor, key);
}

static void add_finding(Surveyor *surveyor, uint32_t index, Holds holds) {
    NameEntry *entry = &surveyor->questions.names.entries[index];
    if (holds_join(entry->holds, holds) == entry->holds || surveyor->error) {
        return;
    }
    Finding *findings = array_grow(surveyor->findings, &surveyor->finding_capacity,
                                   surveyor->finding_count + 1, sizeof *findings);
    if (!findings) {
        surveyor->error = diagnostic_no_memory();
        return;
    }
    surveyor->findings = findings;
    findings[surveyor->finding_count++] = (Finding){index, entry->holds};
    entry->holds = holds_join(entry->holds, holds);
}

HOT void note(Surveyor *surveyor, uint32_t entry, Holds holds) {
    if (entry != NO_ENTRY && UNLIKELY(holds & ~surveyor->questions.names.entries[entry].holds)) {
        add_finding(surveyor, entry, holds);
    }
}

static void keep_findings(Surveyor *surveyor) {
    for (; surveyor->kept < surveyor->finding_count; surveyor->kept++) {
        const Finding *finding = &surveyor->findings[surveyor->kept];
        surveyor->seeds_found += finding->before == 0 && finding->entry < surveyor->questions.seed_count;
    }
}

static void drop_findings(Surveyor *surveyor, uint64_t from) {
    while (surveyor->finding_count > from && surveyor->finding_count > surveyor->kept) {
        const Finding *finding = &surveyor->findings[--surveyor->finding_count];
        surveyor->questions.names.entries[finding->entry].holds = finding->before;
    }
}

HOT void take_value(Surveyor *surveyor, uint32_t slot, const Event *event) {
    Question *question = &surveyor->questions.of[slot];
    const Question *owner = &surveyor->questions.of[question->owner];
    if (question->asks == ASKS_NAMES) {
        question->scope = find_entry(surveyor, (NameKey){owner->scope, slot, event_text(event)});
        note(surveyor, question->scope, HOLDS_PLACE);
    } else if (question->asks == ASKS_TYPE) {
        uint32_t entry = owner->typed == slot
                             ? owner->scope
                             : find_entry(surveyor, (NameKey){owner->scope, slot, {event->text, 0}});
        note(surveyor, entry, holds_of_value(&surveyor->plan.tree.program->nodes[event_node(event)], event));
    }
}

static void take_record(Surveyor *surveyor, RowSlot *slot, EventKind kind) {
    if (slot->role == ROLE_ROW && kind == EVENT_END) {
        keep_findings(surveyor);
    } else if (slot->role == ROLE_AROUND && kind == EVENT_BEGIN) {
        slot->mark = surveyor->finding_count;
    } else if (slot->role == ROLE_AROUND && kind == EVENT_END) {
        drop_findings(surveyor, slot->mark);
    }
}

bool surveyor_take(Surveyor *surveyor, EventBatch batch) {
    for (const Event *event = batch.events; event < batch.events + batch.count; event++) {
        uint32_t slot = slot_cursor_follow(&surveyor->cursor, event);
        if (event_kind(event) == EVENT_VALUE) {
            take_value(surveyor, slot, event);
        } else {
            take_record(surveyor, &surveyor->plan.slots[slot], event_kind(event));
        }
    }
    const Questions *questions = &surveyor->questions;
    return !surveyor->error && !(questions->only_zones && surveyor->kept == questions->type_questions);
}

bellows_error *surveyor_finish(Surveyor *surveyor, bool cut_short, Survey *survey) {
    drop_findings(surveyor, 0);
    for (uint32_t seed = 1; cut_short && seed < surveyor->questions.seed_count; seed++) {
        note(surveyor, seed, HOLDS_PLACE);
    }
    bellows_error *error = surveyor->error;
    surveyor->error = NULL;
    uint32_t *order = error ? NULL : calloc(surveyor->finding_count + 1, sizeof *order);
    if (!order) {
        return error ? error : diagnostic_no_memory();
    }
    size_t count = 0;
    for (size_t i = 0; i < surveyor->finding_count; i++) {
        order[count] = surveyor->findings[i].entry;
        count += surveyor->findings[i].before == 0;
    }
    error = survey_add(survey, surveyor->questions.subject, &surveyor->questions.names, order, count);
    free(order);
    return error;
}
