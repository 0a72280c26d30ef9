#include "compiler/check/check.h"

#include "compiler/check/checker.h"

static void check_statements(Checker *checker, Statement *statements);

static void check_if(Checker *checker, const Statement *statement) {
    if (checker->other_arm_count == 0) {
        checker->outermost_if = statement;
    }
    ReadRange *above = &checker->other_arms[checker->other_arm_count++];
    *above = (ReadRange){checker->reads_passed, checker->reads_passed};
    for (Arm *arm = statement->arms; arm; arm = arm->next) {
        // In a loop, another arm may have run on an earlier pass.
        if (checker->loop_depth == 0) {
            above->to = checker->reads_passed;
        }
        if (arm->test) {
            check_test(checker, arm->test);
        }
        check_statements(checker, arm->body);
    }
    checker->other_arm_count--;
}

static void check_each(Checker *checker, Statement *each) {
    const Settings *outer = checker->settings;
    check_loop_header(checker, each);
    checker->settings = &each->loop->settings;
    enter_loop(checker, each->reads);
    if (each->glued) {
        pass_read(checker);
    }
    check_loop_tests(checker, each->loop);
    pass_read(checker);
    check_statements(checker, each->body);
    leave_loop(checker);
    checker->settings = outer;
}

static void check_with(Checker *checker, Statement *with) {
    const Settings *outer = checker->settings;
    with->settings = NEW(checker->compiler, Settings);
    *with->settings = *outer;
    apply_qualifiers(checker, with->qualifiers, ON_WITH, with->settings);
    checker->settings = with->settings;
    check_statements(checker, with->body);
    checker->settings = outer;
}

static void check_statements(Checker *checker, Statement *statements) {
    for (Statement *statement = statements; statement; statement = statement->next) {
        switch (statement->kind) {
        case STATEMENT_LINE:
            check_items(checker, statement->items);
            break;
        case STATEMENT_CALL:
            pass_read(checker);
            break;
        case STATEMENT_CHECK:
            check_test(checker, statement->test);
            break;
        case STATEMENT_IF:
            check_if(checker, statement);
            break;
        case STATEMENT_EACH:
            check_each(checker, statement);
            break;
        case STATEMENT_COMPUTED:
            check_computed(checker, statement->items.first);
            break;
        case STATEMENT_SKIP:
            check_loop_header(checker, statement);
            check_loop_tests(checker, statement->loop);
            break;
        case STATEMENT_WITH:
            check_with(checker, statement);
            break;
        case STATEMENT_BROKEN:
            break;
        }
        warn_in_statement(checker, statement);
    }
}

static void check_format(Checker *checker, Format *format) {
    const Format *root = checker->description->formats;
    if (format != root) {
        format->settings = root->settings;
    }
    checker->format = format;
    checker->settings = &format->settings;
    checker->reads_passed = 0;
    apply_qualifiers(checker, format->qualifiers, format == root ? ON_ROOT : ON_FORMAT, &format->settings);
    check_statements(checker, format->body);
}

void check_description(Compiler *compiler, Description *description) {
    Checker *checker = NEW(compiler, Checker);
    checker->compiler = compiler;
    checker->description = description;
    check_declarations(checker);
    if (!description->formats) {
        return;
    }
    collect_formats(checker);
    for (checker->format = description->formats; checker->format; checker->format = checker->format->next) {
        collect_names(checker);
        infer_computed_types(checker);
    }
    link_calls(checker, description->formats);
    for (Format *format = description->formats; format; format = format->next) {
        check_format(checker, format);
    }
    check_endless_calls(checker);
    warn_of_unused_declarations(checker);
}
