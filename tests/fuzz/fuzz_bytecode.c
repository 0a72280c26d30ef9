// The input is data, the payloads of sections 1 to 6, and any further sections, all parted by PART_MARK.
// Sizes and the checksum are added here, so that a mutation gets as far as the verifier and the interpreter.
#include "common/bytecode/container.h"
#include "tests/fuzz/fuzz.h"

#define PART_MARK "\xFF\xFE\xFD"

static void exercise_file(Slice file, Slice data) {
    bellows_error *error = NULL;
    bellows_program *program = bellows_load_memory(file.data, file.length, "fmt.bbc", &error);
    if (program) {
        exercise_views(program);
        exercise_runs(program, data);
    } else {
        expect(error->status == BELLOWS_BAD_BYTECODE, "a refusal has its status", slice_of(error->text));
        expect_printable(slice_of(error->text));
    }
    bellows_program_free(program);
    bellows_error_free(error);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    Slice rest = {(const char *)bytes, length};
    Slice data = take_part(&rest, PART_MARK);
    exercise_file(data, data); // as when the two arguments are swapped

    Buffer file = {0};
    container_begin(&file, BYTECODE_VERSION);
    for (uint32_t id = SECTION_STRINGS; id <= SECTION_ENCODING; id++) {
        container_add_section(&file, id, take_part(&rest, PART_MARK));
    }
    buffer_add_slice(&file, rest);
    container_finish(&file);
    exercise_file(buffer_slice(&file), data);
    buffer_free(&file);
    return 0;
}
