// Surveys, the two passes and the option `columns`, through the C interface.
#include "common/bellows.h"
#include "common/bellows_arrow.h"
#include "common/text/buffer.h"
#include "tests/support/cmocka_all.h"
#include "tests/support/stock.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static const char SOURCE[] = "format f\n"
                             "  title\n"
                             "  each row end=EOF\n"
                             "    id at(x y) tag::(#key \"=\" $::Auto){by=#key}\n"
                             "  chae\n"
                             "tamrof\n";
static const char FIRST[] = "T\n1 2 3 a=4 b,c=5\n";
static const char SECOND[] = "U\n6 7 8 d=9 a=x\n";
#define HEADER "f.title,id,at.x,at.y,tag.a,\"tag.b,c\""

static int load(void *context, const void *bytes, size_t length) {
    *(bellows_program **)context = bellows_load_memory(bytes, length, "fmt.bbc", NULL);
    return 0;
}

static int set_up(void **state) {
    return (int)bellows_compile(SOURCE, strlen(SOURCE), "fmt.bel", BELLOWS_BYTECODE, load, NULL, state);
}

static int tear_down(void **state) {
    bellows_program_free(*state);
    return 0;
}

static bellows_reader *open_text(void **state, const char *text) {
    return bellows_open_memory(*state, text, strlen(text), "data.txt");
}

// Closes the reader. `error` is a part of its message, or NULL.
static void assert_csv(bellows_reader *reader, const char *expected, const char *error) {
    Buffer out = {0};
    assert_int_equal(bellows_write(reader, "csv", stock_collect, &out) != BELLOWS_OK, error != NULL);
    assert_string_equal(buffer_string(&out), expected);
    assert_true(!error || strstr(bellows_last_error(reader)->text, error));
    buffer_free(&out);
    bellows_close(reader);
}

// Closes the reader. Each column is given as its name and format.
static void assert_arrow(bellows_reader *reader, const char *expected) {
    struct ArrowArrayStream stream;
    struct ArrowSchema schema;
    struct ArrowArray batch;
    Buffer out = {0};
    assert_int_equal(bellows_arrow_stream(reader, &stream), BELLOWS_OK);
    assert_int_equal(stream.get_schema(&stream, &schema), 0);
    assert_int_equal(stream.get_next(&stream, &batch), 0);
    assert_int_equal(batch.n_children, schema.n_children);
    for (int64_t i = 0; i < schema.n_children; i++) {
        buffer_printf(&out, "%s:%s ", schema.children[i]->name, schema.children[i]->format);
        assert_int_equal(batch.children[i]->length, 1);
    }
    assert_string_equal(buffer_string(&out), expected);
    batch.release(&batch);
    schema.release(&schema);
    stream.release(&stream);
    buffer_free(&out);
    bellows_close(reader);
}

static bellows_survey *survey_of(void **state, const char *text, const char *format) {
    bellows_survey *survey = bellows_survey_new();
    bellows_reader *reader = open_text(state, text);
    assert_true(bellows_needs_survey(reader, format));
    assert_int_equal(bellows_take_survey(reader, format, survey), BELLOWS_OK);
    bellows_close(reader);
    return survey;
}

// The second has been through bytes.
static bellows_survey *survey_of_both(void **state, const char *format) {
    bellows_survey *survey = survey_of(state, FIRST, format);
    bellows_survey *later = survey_of(state, SECOND, format);
    Buffer bytes = {0};
    assert_int_equal(bellows_survey_save(later, stock_collect, &bytes, NULL), BELLOWS_OK);
    bellows_survey_free(later);
    later = bellows_survey_load(bytes.data, bytes.length, NULL);
    assert_int_equal(bellows_survey_merge(survey, later, NULL), BELLOWS_OK);
    bellows_survey_free(later);
    buffer_free(&bytes);
    return survey;
}

static bellows_reader *with(bellows_reader *reader, const bellows_survey *survey, const char *columns) {
    bellows_use_survey(reader, survey);
    assert_true(!columns || bellows_set(reader, "columns", columns) == BELLOWS_OK);
    return reader;
}

static void merged_surveys_give_the_union(void **state) {
    bellows_survey *survey = survey_of_both(state, "csv");
    assert_csv(with(open_text(state, FIRST), survey, NULL), HEADER ",tag.d\r\nT,1,2,3,4,5,\r\n", NULL);
    assert_csv(with(open_text(state, SECOND), survey, NULL), HEADER ",tag.d\r\nU,6,7,8,x,,9\r\n", NULL);
    bellows_survey_free(survey);
    survey = survey_of_both(state, "arrow");
    assert_arrow(with(open_text(state, FIRST), survey, "tag.d,tag.a"), "tag.d:l tag.a:u ");
    assert_csv(with(open_text(state, FIRST), survey, NULL), "", "another description");
    bellows_survey_free(survey);
}

static void what_the_survey_lacks_is_an_error(void **state) {
    bellows_survey *survey = survey_of(state, FIRST, "csv");
    assert_csv(with(open_text(state, "T\n1 2 3 a=4\n1 2 3 d=4\n1 2 3 a=4\n"), survey, NULL),
               HEADER "\r\nT,1,2,3,4,\r\n", "has changed");
    bellows_survey_free(survey);

    survey = survey_of(state, FIRST, "arrow");
    bellows_reader *reader = with(open_text(state, "T\n1 2 3 a=4.5\n"), survey, NULL);
    struct ArrowArrayStream stream;
    struct ArrowArray batch;
    assert_int_equal(bellows_arrow_stream(reader, &stream), BELLOWS_OK);
    assert_int_equal(stream.get_next(&stream, &batch), EIO);
    stream.release(&stream);
    bellows_close(reader);
    bellows_survey_free(survey);
}

static void a_damaged_survey_does_no_harm(void **state) {
    bellows_survey *survey = survey_of_both(state, "csv");
    Buffer bytes = {0};
    bellows_survey_save(survey, stock_collect, &bytes, NULL);
    bellows_survey_free(survey);
    for (size_t i = 0; i < 8 * bytes.length; i++) {
        assert_null(bellows_survey_load(bytes.data, i / 8, NULL));
        bytes.data[i / 8] = (char)(bytes.data[i / 8] ^ 1 << i % 8);
        survey = bellows_survey_load(bytes.data, bytes.length, NULL);
        bellows_reader *reader = with(open_text(state, SECOND), survey, NULL);
        Buffer out = {0};
        if (survey && bellows_write(reader, "csv", stock_collect, &out) == BELLOWS_OK) {
            assert_non_null(strstr(buffer_string(&out), "U,6,7,8,x,"));
        }
        buffer_free(&out);
        bellows_close(reader);
        bellows_survey_free(survey);
        bytes.data[i / 8] = (char)(bytes.data[i / 8] ^ 1 << i % 8);
    }
    buffer_free(&bytes);
}

typedef struct {
    Slice rest;
    int rewinds, failure;
} Source;

static int read_byte(void *context, void *buffer, size_t capacity, size_t *length) {
    Source *source = context;
    *length = source->rest.length > 0 && capacity > 0;
    memcpy(buffer, source->rest.data, *length);
    source->rest = slice_from(source->rest, *length);
    return 0;
}

static int rewind_source(void *context) {
    Source *source = context;
    source->rest = slice_of(FIRST);
    source->rewinds++;
    return source->failure;
}

static bellows_reader *open_source(void **state, Source *source, bellows_rewind_fn *rewind) {
    source->rest = slice_of(FIRST);
    bellows_reader *reader = bellows_open_callback(*state, read_byte, source, "data.txt");
    bellows_on_rewind(reader, rewind);
    return reader;
}

static void a_callback_is_kept_or_rewound(void **state) {
    Source source = {0};
    assert_csv(open_source(state, &source, NULL), HEADER "\r\nT,1,2,3,4,5\r\n", NULL);
    assert_csv(open_source(state, &source, rewind_source), HEADER "\r\nT,1,2,3,4,5\r\n", NULL);
    assert_int_equal(source.rewinds, 1);
    assert_csv(with(open_source(state, &source, rewind_source), NULL, "tag.a,id"), "tag.a,id\r\n4,1\r\n",
               NULL);
    assert_int_equal(source.rewinds, 1);
    source.failure = ESTALE;
    assert_csv(open_source(state, &source, rewind_source), "", "has changed");
}

static void a_descriptor_goes_back_to_where_it_stood(void **state) {
    FILE *file = tmpfile();
    assert_true(file && fprintf(file, "skip%s", FIRST) > 0 && fflush(file) == 0);
    assert_int_equal(lseek(fileno(file), 4, SEEK_SET), 4);
    assert_csv(bellows_open_fd(*state, fileno(file), "data.txt"), HEADER "\r\nT,1,2,3,4,5\r\n", NULL);
    assert_int_equal(fclose(file), 0);
}

static void columns_are_picked_and_ordered(void **state) {
    static const char *const cases[][3] = {
        {"\"tag.b,c\",at,f.title", "\"tag.b,c\",at.x,at.y,f.title\r\n5,2,3,T\r\n", NULL},
        {"tag,at.y", "tag.a,\"tag.b,c\",at.y\r\n4,5,3\r\n", NULL},
        {"nope", "", "its columns are: f.title, id, at.x, at.y, tag.a, \"tag.b,c\""},
        {"id,tag.z", "id,tag.z\r\n1,\r\n", "its columns are: f.title, id, at.x, at.y, tag.a, \"tag.b,c\""},
        {"at,at.x", "", "\"at.x\" is picked twice"},
        {"id,,at", "", "takes names"},
        {"\"id", "", "takes names"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_csv(with(open_text(state, FIRST), NULL, cases[i][0]), cases[i][1], cases[i][2]);
    }
    assert_arrow(with(open_text(state, FIRST), NULL, "at.y,\"tag.b,c\",f.title"),
                 "at.y:u tag.b,c:l f.title:u ");
    assert_arrow(with(open_text(state, FIRST), NULL, "tag,id"), "tag:+s id:u ");
}

static void events_have_the_names_and_the_real_types(void **state) {
    bellows_reader *reader = open_text(state, "T\n1 2 3 a=4 b=.5 c=x\n");
    Buffer out = {0};
    const bellows_event *event;
    while (bellows_next(reader, &event) == BELLOWS_OK && event) {
        if (event->data_name) {
            assert_true(event->wraps && event->kind == BELLOWS_BEGIN);
            buffer_add(&out, event->data_name, event->data_name_length);
        } else if (event->bare && event->type == BELLOWS_STRING) {
            buffer_add(&out, event->text, event->length);
        } else if (event->bare) {
            buffer_printf(&out, "(%d %g)", (int)event->integer, event->number);
        }
    }
    assert_string_equal(buffer_string(&out), "a(4 0)b(0 0.5)cx");
    buffer_free(&out);
    bellows_close(reader);
}

static void events_have_the_parts_of_a_time(void **state) {
    (void)state;
    static const char source[] = "format f\n  t::DateTime\ntamrof\n";
    void *program = NULL;
    bellows_compile(source, strlen(source), "fmt.bel", BELLOWS_BYTECODE, load, NULL, (void *)&program);
    bellows_reader *reader = open_text(&program, "2024-3-5 6:12:07.2500001-01:30\n");
    const bellows_event *event;
    assert_true(bellows_next(reader, &event) == BELLOWS_OK && bellows_next(reader, &event) == BELLOWS_OK);
    const int expected[] = {BELLOWS_DATETIME, 2024, 3, 5, 6, 12, 7, 250000, 1, 1, -90};
    const int found[] = {(int)event->type, event->year,     event->month,       event->day,
                         event->hour,      event->minute,   event->second,      event->microsecond,
                         event->overflow,  event->has_zone, event->zone_minutes};
    assert_memory_equal(found, expected, sizeof expected);
    bellows_close(reader);
    bellows_program_free(program);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(merged_surveys_give_the_union),
        cmocka_unit_test(what_the_survey_lacks_is_an_error),
        cmocka_unit_test(a_damaged_survey_does_no_harm),
        cmocka_unit_test(a_callback_is_kept_or_rewound),
        cmocka_unit_test(a_descriptor_goes_back_to_where_it_stood),
        cmocka_unit_test(columns_are_picked_and_ordered),
        cmocka_unit_test(events_have_the_names_and_the_real_types),
        cmocka_unit_test(events_have_the_parts_of_a_time),
    };
    return cmocka_run_group_tests(tests, set_up, tear_down);
}
