#include "vm/run/report/draft.h"

#include "vm/run/places.h"
#include "vm/run/report/report.h"
#include "vm/spelling.h"

#include <inttypes.h>

enum { PATH_STEPS = 16 };

void add_quoted(Buffer *out, Slice text) {
    char quote = text.length > 0 && memchr(text.data, '"', text.length) ? '\'' : '"';
    buffer_add_byte(out, quote);
    diagnostic_add_visible(out, text, VALUE_SHOWN);
    buffer_add_byte(out, quote);
}

void add_pattern(Buffer *out, const Pattern *pattern) {
    enum { PATTERN_SHOWN = 100 };
    buffer_add_string(out, "~'");
    diagnostic_add_visible(out, pattern->source, PATTERN_SHOWN);
    buffer_add_byte(out, '\'');
}

const char *type_name(NodeKind kind) {
    return kind >= NODE_STRING && kind != NODE_AUTO ? node_kind_name(kind) : "a value";
}

void draft_found(Draft *draft, const Found *found) {
    draft->place = place_in_line(&found->line, found->at, found->length);
    if (found->kind == FOUND_END_OF_FILE) {
        draft->instead = "the end of the file";
        draft->no_excerpt = true;
    } else if (found->line.part && found->length == 0 && found->at >= found->line.text.length) {
        draft->instead = "the end of the field";
    } else if (found->kind == FOUND_END_OF_LINE) {
        draft->instead = slice_trim(found->line.text).length > 0 ? "the end of the line" : "a blank line";
    } else if (found->text.length > 0 || found->kind == FOUND_QUOTED) {
        diagnostic_add_visible(&draft->found, found->text, VALUE_SHOWN);
    } else if (found->kind == FOUND_CELL) {
        draft->instead = found->length > 0 ? "blank columns" : "the end of the line";
    } else {
        draft->instead = "an empty cell";
    }
}

// Walks outwards from the current instruction, over its blocks and then over those of each caller.
typedef struct {
    const Machine *machine;
    size_t frame;
    const Instruction *at;
} Walk;

static Walk walk_begin(const Machine *machine) {
    return (Walk){machine, machine->frame_count - 1, machine->frame_count > 0 ? machine->instruction : NULL};
}

// Each step stands at an opener or a call.
static bool walk_out(Walk *walk) {
    if (walk->at && walk->at->opcode == OP_FORMAT) {
        walk->at = walk->machine->frames[walk->frame--].call;
    } else if (walk->at) {
        walk->at = &walk->machine->program->code[walk->at->block];
    }
    return walk->at != NULL;
}

static const Loop *walk_loop(const Walk *walk, const Instruction *loop) {
    return &walk->machine->all_loops[walk->machine->frames[walk->frame].first_loop + loop->loops];
}

static const Node *walk_node(const Walk *walk) {
    return &walk->machine->program->nodes[walk->at->a];
}

static bool is_in_path(const Walk *walk) {
    switch (walk->at->opcode) {
    case OP_FORMAT:
        return walk->frame == 0;
    case OP_REPEAT:
    case OP_REPEAT_BY:
    case OP_LOOP:
        return walk_node(walk)->kind == NODE_LIST;
    case OP_RECORD:
    case OP_PARTS:
    case OP_PARTS_CELL:
    case OP_CALL:
        return true;
    default:
        return false;
    }
}

const Instruction *innermost_list(const Machine *machine, const Loop **state) {
    for (Walk walk = walk_begin(machine); walk_out(&walk);) {
        if (is_in_path(&walk) && walk_node(&walk)->kind == NODE_LIST) {
            *state = walk_loop(&walk, walk.at);
            return walk.at;
        }
    }
    return NULL;
}

static void add_path(Buffer *out, const Machine *machine) {
    Walk steps[PATH_STEPS];
    size_t count = 0;
    for (Walk walk = walk_begin(machine); count < PATH_STEPS && walk_out(&walk);) {
        if (is_in_path(&walk)) {
            steps[count++] = walk;
        }
    }
    if (count > 0 && steps[count - 1].at->opcode != OP_FORMAT) {
        buffer_printf(out, "/%s/...", machine->program->nodes[0].name.data);
    }
    while (count-- > 0) {
        const Walk *step = &steps[count];
        buffer_printf(out, "/%s", walk_node(step)->name.data);
        const Instruction *loop = step->at->opcode == OP_RECORD || opens_parts(step->at)
                                      ? loop_of_record(machine->program, step->at)
                                      : NULL;
        if (loop) {
            buffer_printf(out, "[%" PRIu64 "]", walk_loop(step, loop)->records);
        }
    }
}

static void add_count(Machine *machine, bellows_error *error) {
    const Loop *loop = NULL;
    const Instruction *list = innermost_list(machine, &loop);
    if (list && list->opcode == OP_REPEAT) {
        error->record = loop->count - loop->passes_left + 1;
        error->record_count = loop->count;
        error->counted_line = loop->origin.line;
        error->counted_column = loop->origin.line ? place_column(machine, &loop->origin) : 0;
    }
}

static void word_message(Draft *draft) {
    buffer_printf(&draft->message, "expected %s", buffer_string(&draft->expected));
    if (draft->field) {
        buffer_printf(&draft->message, " for %s", draft->field->name.data);
    }
    Slice found = buffer_slice(&draft->found);
    const char *quote = memchr(found.data, '"', found.length) ? "'" : "\"";
    quote = draft->instead ? "" : quote;
    buffer_printf(&draft->message, ", found %s%s%s", quote,
                  draft->instead ? draft->instead : buffer_string(&draft->found), quote);
}

static const char *text_or_null(Buffer *buffer) {
    return buffer->length > 0 ? buffer_string(buffer) : NULL;
}

static bellows_error *finish(Machine *machine, Draft *draft) {
    if (draft->message.length == 0) {
        word_message(draft);
    }
    bellows_error error = {.status = draft->severity == BELLOWS_ERROR ? BELLOWS_MISMATCH : BELLOWS_OK,
                           .severity = draft->severity,
                           .file = machine->options.name,
                           .line = draft->place.line,
                           .column = draft->place.line ? place_column(machine, &draft->place) : 0,
                           .message = buffer_string(&draft->message),
                           .field = draft->field ? draft->field->name.data : NULL,
                           .expected = text_or_null(&draft->expected),
                           .found = text_or_null(&draft->found),
                           .note = text_or_null(&draft->note),
                           .hint = text_or_null(&draft->hint)};
    Excerpt excerpt;
    if (draft->place.line && !draft->no_excerpt) {
        size_t at;
        Slice line = place_surroundings(machine, &draft->place, &at);
        excerpt_make(&excerpt, line, at, draft->place.length);
        excerpt_attach(&excerpt, &error);
    }
    Buffer path = {0};
    if (!draft->no_context) {
        add_path(&path, machine);
        add_count(machine, &error);
        error.path = text_or_null(&path);
    }
    const Instruction *described = draft->instruction ? draft->instruction : machine->instruction;
    if ((draft->instruction || !draft->no_context) && described->source_line) {
        error.source_file = machine->program->source_name;
        error.source_line = described->source_line;
        error.source_column = described->source_column;
    }
    Buffer *buffers[] = {&draft->message, &draft->expected, &draft->found, &draft->note, &draft->hint, &path};
    bool failed = false;
    for (size_t i = 0; i < COUNT_OF(buffers); i++) {
        failed |= buffers[i]->failed;
    }
    bellows_error *finished = failed ? diagnostic_no_memory() : diagnostic_new(&error);
    for (size_t i = 0; i < COUNT_OF(buffers); i++) {
        buffer_free(buffers[i]);
    }
    return finished;
}

Outcome fail_with(Machine *machine, bellows_error *error) {
    bool is_final = error->status == BELLOWS_MISMATCH && !machine->on_trial;
    bellows_error *cause = is_final ? stream_find_cause(machine->window.stream) : NULL;
    if (cause) {
        diagnostic_free(error);
        error = cause;
    }
    diagnostic_free(machine->error);
    machine->error = error;
    machine->stopped = true;
    return STOPPED;
}

Outcome draft_fail(Machine *machine, Draft *draft) {
    return fail_with(machine, finish(machine, draft));
}

Outcome draft_fail_or_pass(Machine *machine, Draft *draft) {
    const MachineOptions *options = &machine->options;
    if (!options->keep_going) {
        return draft_fail(machine, draft);
    }
    bellows_error *error = finish(machine, draft);
    if (error->status == BELLOWS_NO_MEMORY) {
        return fail_no_memory(machine);
    }
    if (options->report) {
        options->report(options->report_context, error);
    }
    diagnostic_free(error);
    machine->passed_errors++;
    return GOOD;
}

Outcome draft_notify(Machine *machine, Draft *draft) {
    bellows_error *notice = finish(machine, draft);
    bellows_error **notices =
        (bellows_error **)array_grow((void *)machine->notices, &machine->notice_capacity,
                                     machine->notice_count + 1, sizeof(bellows_error *));
    machine->notices = notices ? notices : machine->notices;
    bool failed = !notices || notice->status == BELLOWS_NO_MEMORY;
    if (failed || !machine->options.report) {
        diagnostic_free(notice);
        return failed ? fail_no_memory(machine) : GOOD;
    }
    notices[machine->notice_count++] = notice;
    return GOOD;
}

bool pass_in_silence(Machine *machine) {
    bool silent = machine->options.keep_going && machine->passed_errors >= machine->options.max_errors;
    machine->passed_errors += silent;
    return silent;
}

// After lines that were only passed over, the next may not have come in yet.
Draft draft_at_last_item(const Machine *machine) {
    Place place = last_place(machine);
    return (Draft){.place = place,
                   .no_excerpt = machine->last_item.line == 0 && !machine->cursor.open && place.line > 1};
}
