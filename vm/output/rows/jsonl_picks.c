#include "vm/output/rows/jsonl_picks.h"

#include "common/diagnostic/diagnostic.h"
#include "vm/output/notice.h"
#include "vm/output/survey/survey.h"

#include <stdlib.h>

enum { MOST_OFFERED = 101 }; // one more than a message shows

static NameKey path_of(const JsonlPicker *picker) {
    return (NameKey){.name = buffer_slice(&picker->path)};
}

static void know_path(JsonlPicker *picker) {
    picker->path.failed =
        picker->path.failed || name_table_find_or_add(&picker->known, path_of(picker)) == NO_ENTRY;
}

// ---- The columns of the description ----

static void know_members(JsonlPicker *picker, uint32_t index) {
    const Slot *slots = picker->plan->tree.slots;
    const Slot *slot = &slots[index];
    picker->is_open |= slot->kind == SLOT_NAMED;
    size_t length = picker->path.length;
    for (uint32_t i = 0; slot->kind == SLOT_RECORD && i < slot->child_count; i++) {
        uint32_t member = slot->first_child + i;
        if (picker->plan->slots[member].role == ROLE_NONE || picker->known.text.length > MOST_HEADER_BYTES) {
            continue;
        }
        if (!slot->wraps) {
            buffer_add_byte(&picker->path, '.');
            buffer_add_slice(&picker->path, slots[member].name);
            know_path(picker);
        }
        know_members(picker, member);
        picker->path.length = length;
    }
}

static void know_columns(JsonlPicker *picker) {
    const RowPlan *plan = picker->plan;
    picker->is_open = plan->spread != 0;
    for (uint32_t i = 0; i < plan->column_count; i++) {
        picker->path.length = 0;
        buffer_add_slice(&picker->path, row_column_name(plan, i));
        know_path(picker);
        if (plan->columns[i].kind == COLUMN_MEMBER) {
            know_members(picker, plan->columns[i].slot);
        }
    }
}

static bellows_error *find_unknown_pick(const JsonlPicker *picker) {
    NameList names = {0};
    for (size_t i = 1; i < picker->known.count; i++) {
        name_list_add(&names, name_table_key(&picker->known, i).name);
    }
    uint32_t *found = calloc(picker->plan->picks.count, sizeof *found);
    bellows_error *error = found && !picker->path.failed
                               ? name_list_find(&picker->plan->picks, &names, names.count, found)
                               : diagnostic_no_memory();
    free(found);
    name_list_free(&names);
    return error;
}

static bellows_error *want(JsonlPicker *picker, uint32_t index) {
    Slice pick = name_list_at(&picker->plan->picks, index);
    uint32_t entry = NO_ENTRY;
    for (size_t end = 1; end <= pick.length; end++) {
        if (end == pick.length || pick.data[end] == '.') {
            entry = name_table_find_or_add(&picker->wanted, (NameKey){.name = slice_part(pick, 0, end)});
            if (entry == NO_ENTRY) {
                return diagnostic_no_memory();
            }
        }
    }
    if (picker->wanted.entries[entry].note > 0) {
        return name_list_refuse_twice(pick);
    }
    picker->wanted.entries[entry].note = index + 1;
    return NULL;
}

static bellows_error *prepare(JsonlPicker *picker) {
    size_t count = picker->plan->picks.count;
    picker->picks = calloc(count, sizeof *picker->picks);
    if (!picker->picks || !name_table_init(&picker->wanted) || !name_table_init(&picker->known)) {
        return diagnostic_no_memory();
    }
    for (uint32_t i = 0; i < count; i++) {
        bellows_error *error = want(picker, i);
        if (error) {
            return error;
        }
    }
    know_columns(picker);
    return picker->is_open && !picker->path.failed ? NULL : find_unknown_pick(picker);
}

bool jsonl_picker_open(JsonlPicker *picker, const RowPlan *plan, const Escapes *escapes,
                       bellows_write_fn *write, void *context) {
    *picker = (JsonlPicker){.plan = plan, .escapes = escapes};
    bellows_error *error = prepare(picker);
    if (error) {
        machine_abort(plan->machine, error);
    }
    return !error && sink_open(&picker->out, plan->machine, write, context);
}

// ---- A row. Its text is our own: well-formed, and with no blanks. ----

static const char *skip_string(const char *at) {
    for (at++; *at != '"'; at += *at == '\\' ? 2 : 1) {
    }
    return at + 1;
}

static const char *skip_value(const char *at) {
    for (size_t depth = 0; depth > 0 || (*at != ',' && *at != '}');) {
        depth += *at == '{' || *at == '[';
        depth -= *at == '}' || *at == ']';
        at = *at == '"' ? skip_string(at) : at + 1;
    }
    return at;
}

// Adds the byte that this escape stands for, and returns the escape's length.
static size_t add_unescaped(JsonlPicker *picker, const char *at) {
    const Replacement *of = picker->escapes->of;
    size_t byte = 0;
    while (of[byte].length == 1 || strncmp(at, of[byte].text, of[byte].length) != 0) {
        byte++;
    }
    buffer_add_byte(&picker->path, (char)byte);
    return of[byte].length;
}

// Adds a key to the path, and returns the start of its value.
static const char *add_key(JsonlPicker *picker, const char *at) {
    for (at++; *at != '"';) {
        size_t plain = strcspn(at, "\"\\");
        buffer_add(&picker->path, at, plain);
        at += plain;
        at += *at == '\\' ? add_unescaped(picker, at) : 0;
    }
    return at + strlen("\":");
}

// Where a key with a point in it looks like a path, the key wins.
static void take_value(JsonlPicker *picker, JsonlPick *pick, Slice value, size_t depth) {
    if (pick->value.length == 0 || depth < pick->depth) {
        *pick = (JsonlPick){value, depth};
    }
    if (picker->is_open) {
        know_path(picker);
    }
}

static void take_members(JsonlPicker *picker, const char *at, size_t depth) {
    size_t length = picker->path.length;
    while (*at != '}' && at[1] != '}' && !picker->path.failed) {
        const char *value = add_key(picker, at + 1);
        at = skip_value(value);
        uint32_t entry = name_table_find(&picker->wanted, path_of(picker));
        uint32_t number = entry == NO_ENTRY ? 0 : picker->wanted.entries[entry].note;
        if (number > 0) {
            take_value(picker, &picker->picks[number - 1], (Slice){value, (size_t)(at - value)}, depth);
        } else if (picker->is_open && picker->known.count <= MOST_OFFERED) {
            know_path(picker);
        }
        if (entry != NO_ENTRY && *value == '{') {
            buffer_add_byte(&picker->path, '.');
            take_members(picker, value, depth + 1);
        }
        picker->path.length = length;
    }
}

static void write_row(JsonlPicker *picker) {
    for (size_t i = 0; i < picker->plan->picks.count; i++) {
        Slice value = picker->picks[i].value;
        sink_add(&picker->out, slice_of(i > 0 ? ",\"" : "{\""));
        add_escaped(&picker->out, picker->escapes, name_list_at(&picker->plan->picks, i));
        sink_add(&picker->out, slice_of("\":"));
        sink_add(&picker->out, value.length > 0 ? value : slice_of("null"));
        picker->picks[i].value.length = 0;
    }
    sink_add(&picker->out, slice_of("}\n"));
}

static bool has_failed(const JsonlPicker *picker) {
    return picker->row.failed || picker->path.failed;
}

static void end_row(JsonlPicker *picker) {
    const char *row = buffer_string(&picker->row);
    picker->path.length = 0;
    if (!has_failed(picker)) {
        take_members(picker, row, 0);
    }
    if (has_failed(picker)) {
        machine_abort(picker->plan->machine, diagnostic_no_memory());
    } else {
        write_row(picker);
    }
    picker->row.length = 0;
}

int jsonl_picker_write(void *context, const void *bytes, size_t length) {
    JsonlPicker *picker = context;
    for (Slice rest = {bytes, length}; rest.length > 0;) {
        const char *end = memchr(rest.data, '\n', rest.length);
        size_t part = end ? (size_t)(end - rest.data) + 1 : rest.length;
        buffer_add(&picker->row, rest.data, part);
        rest = slice_from(rest, part);
        if (end) {
            end_row(picker);
        }
    }
    sink_flush(&picker->out);
    return 0;
}

void jsonl_picker_finish(JsonlPicker *picker) {
    const RowPlan *plan = picker->plan;
    bellows_error *error =
        picker->is_open && !machine_error(plan->machine) ? find_unknown_pick(picker) : NULL;
    if (error && error->status == BELLOWS_USAGE && plan->options->file_name) { // another input may have it
        output_notify(plan->machine, plan->options, plan->options->file_name, error->message, error->hint);
        diagnostic_free(error);
    } else if (error) {
        machine_abort(plan->machine, error);
    }
}

void jsonl_picker_close(JsonlPicker *picker) {
    sink_close(&picker->out);
    buffer_free(&picker->row);
    buffer_free(&picker->path);
    name_table_free(&picker->wanted);
    name_table_free(&picker->known);
    free(picker->picks);
}
