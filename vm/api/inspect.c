// Finds a view of a program by its name, and writes it.
#include "common/diagnostic/diagnostic.h"
#include "vm/inspect/disassemble.h"
#include "vm/inspect/views.h"

static void inspect_source(const Program *program, Buffer *out) {
    buffer_add_slice(out, program->source);
}

static View *find_view(const char *name) {
    static const struct {
        const char *name;
        View *add;
    } views[] = {{"xsd", inspect_xsd},
                 {"json-schema", inspect_json_schema},
                 {"outline", inspect_outline},
                 {"source", inspect_source},
                 {"disassembly", inspect_disassembly}};
    for (size_t i = 0; i < COUNT_OF(views); i++) {
        if (strcmp(name, views[i].name) == 0) {
            return views[i].add;
        }
    }
    return NULL;
}

static bellows_error *write_view(const Program *program, const char *name, bellows_write_fn *write,
                                 void *context) {
    View *view = find_view(name);
    if (!view) {
        return diagnostic_printf(BELLOWS_USAGE, NULL,
                                 "the view is xsd, json-schema, outline, source or disassembly, not \"%s\"",
                                 name);
    }
    if (view == inspect_source && program->source.length == 0) {
        return diagnostic_new(&(bellows_error){
            .status = BELLOWS_USAGE,
            .message = "this bytecode holds no source",
            .hint = "it was compiled with --strip; --describe and --disassemble show what is left"});
    }
    Buffer text = {0};
    view(program, &text);
    bellows_error *error = text.failed ? diagnostic_no_memory() : NULL;
    int failure = error ? 0 : write(context, text.data, text.length);
    buffer_free(&text);
    return failure ? diagnostic_system(NULL, "write", failure) : error;
}

bellows_status bellows_inspect(const bellows_program *program, const char *view, bellows_write_fn *write,
                               void *context, bellows_error **error) {
    bellows_error *failure = write_view(program, view ? view : "", write, context);
    if (error) {
        *error = NULL;
    }
    return failure ? diagnostic_give(failure, error) : BELLOWS_OK;
}
