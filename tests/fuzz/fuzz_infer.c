// The input is an example file, then perhaps a line `-- more --` and a second one.
#include "tests/fuzz/fuzz.h"
#include "tools/infer/bellows_infer.h"

static void check_report(void *context, const bellows_error *error) {
    (void)context;
    expect_printable(slice_of(error->text));
}

static void expect_read(const bellows_program *program, const bellows_example *example, Slice description) {
    bellows_reader *reader = bellows_open_memory(program, example->bytes, example->length, "example");
    const bellows_event *event = NULL;
    bellows_status status = BELLOWS_OK;
    do {
        status = bellows_next(reader, &event);
    } while (status == BELLOWS_OK && event);
    expect(status == BELLOWS_OK, "the description reads each example", description);
    bellows_close(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Slice second = {(const char *)bytes, length};
    Slice first = take_part(&second, "-- more --\n");
    bellows_example examples[] = {{.bytes = first.data, .length = first.length},
                                  {.bytes = second.data, .length = second.length}};
    size_t count = second.length > 0 ? 2 : 1;
    Buffer description = {0};
    Buffer again = {0};
    Buffer bytecode = {0};
    bellows_status status = bellows_infer(examples, count, NULL, collect, check_report, &description);
    Slice text = buffer_slice(&description);
    expect(status == BELLOWS_OK || text.length == 0, "a failure writes nothing", text);
    if (status == BELLOWS_OK) {
        expect_printable(text);
        expect(compile(text, BELLOWS_BYTECODE, &bytecode) == BELLOWS_OK, "the description compiles", text);
        bellows_program *program = load_compiled(&bytecode);
        for (size_t i = 0; i < count; i++) {
            expect_read(program, &examples[i], text);
        }
        bellows_program_free(program);
        (void)bellows_infer(examples, count, NULL, collect, NULL, &again);
        expect_same("the same examples give the same description", &description, &again);
    }
    buffer_free(&description);
    buffer_free(&again);
    buffer_free(&bytecode);
    return 0;
}
