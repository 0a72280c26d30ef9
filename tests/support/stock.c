#include "tests/support/stock.h"

#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"

int stock_collect(void *context, const void *bytes, size_t length) {
    buffer_add(context, bytes, length);
    return 0;
}

bellows_program *stock_program(void) {
    static const char source[] = "format stock\n"
                                 "  each item end=EOF\n"
                                 "    name amount::Integer price::Float? sold::NumBool?\n"
                                 "  chae\n"
                                 "tamrof\n";
    Buffer code = {0};
    assert_int_equal(
        bellows_compile(source, strlen(source), "stock.bel", BELLOWS_BYTECODE, stock_collect, NULL, &code),
        BELLOWS_OK);
    bellows_program *program = bellows_load_memory(code.data, code.length, "stock.bbc", NULL);
    assert_non_null(program);
    buffer_free(&code);
    return program;
}
