// bellows_compile: source -> parse/ -> syntax tree -> check/ -> generate/ -> bytecode.
#include "common/diagnostic/diagnostic.h"
#include "compiler/check/check.h"
#include "compiler/dump.h"
#include "compiler/generate/generate.h"
#include "compiler/parse/parse.h"
#include "compiler/problems.h"

static void run_stages(Compiler *compiler, Slice source, bellows_product product, Slice *result) {
    decode_source(compiler, source);
    Description *description = parse_description(compiler);
    check_description(compiler, description);
    if (compiler->error_count > 0) {
        return;
    }
    // For a tree too, since only the generator meets the limits of the bytecode.
    *result = generate_bytecode(compiler, description, product == BELLOWS_BYTECODE);
    if (product == BELLOWS_TREE_XML || product == BELLOWS_TREE_SEXP) {
        *result = dump_tree(compiler, description, product);
    }
}

// A function of its own, as a longjmp may spoil the local variables of the one that it lands in.
static void run_until_given_up(Compiler *compiler, Slice source, bellows_product product, Slice *result) {
    if (setjmp(compiler->give_up) == 0) {
        run_stages(compiler, source, product, result);
    }
}

static void ignore_report(void *context, const bellows_error *error) {
    (void)context;
    (void)error;
}

static bellows_status fail(bellows_error *error, bellows_report_fn *report, void *context) {
    report(context, error);
    return diagnostic_give(error, NULL);
}

bellows_status bellows_compile(const void *source, size_t length, const char *name, bellows_product product,
                               bellows_write_fn *write, bellows_report_fn *report, void *context) {
    report = report ? report : ignore_report;
    if ((unsigned)product > BELLOWS_TREE_SEXP || (!source && length > 0)) {
        const char *fault = source || length == 0 ? "an unknown product" : "no source";
        return fail(diagnostic_printf(BELLOWS_USAGE, name, "bellows_compile was given %s", fault), report,
                    context);
    }
    Compiler compiler = {.name = name ? name : "<description>"};
    Slice result = {0};
    run_until_given_up(&compiler, (Slice){source ? source : "", length}, product, &result);

    bellows_status status = BELLOWS_OK;
    if (compiler.out_of_memory || !problems_report(&compiler, report, context)) {
        status = fail(diagnostic_no_memory(), report, context);
    } else if (compiler.error_count > 0) {
        status = BELLOWS_MISMATCH;
    } else if (write) {
        int system_error = write(context, result.data, result.length);
        if (system_error != 0) {
            status = fail(diagnostic_system(NULL, "write the output", system_error), report, context);
        }
    }
    compiler_free(&compiler);
    return status;
}
