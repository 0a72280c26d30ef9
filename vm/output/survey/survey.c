#include "vm/output/survey/survey.h"

#include "common/diagnostic/diagnostic.h"
#include "common/text/utf8.h"

#include <errno.h>
#include <stdlib.h>

bellows_survey *bellows_survey_new(void) {
    Survey *survey = calloc(1, sizeof *survey);
    if (survey && !name_table_init(&survey->names)) {
        bellows_survey_free(survey);
        return NULL;
    }
    return survey;
}

void bellows_survey_free(bellows_survey *survey) {
    if (survey) {
        name_table_free(&survey->names);
        free(survey);
    }
}

bellows_error *survey_check_subject(const Survey *survey, uint64_t subject) {
    if (survey->subject == 0 || subject == 0 || survey->subject == subject) {
        return NULL;
    }
    return diagnostic_printf(BELLOWS_USAGE, NULL, "the survey is of another description, record or output");
}

bellows_error *survey_input_changed(const char *name) {
    return diagnostic_new(&(bellows_error){
        .status = BELLOWS_IO,
        .file = name,
        .message = "the input has changed since its columns were found",
        .hint = "a table with columns from the data takes two passes; read a copy, or read it from a pipe"});
}

static bellows_error *add_entry(Survey *survey, NameKey key, Holds holds, uint32_t *index) {
    NameTable *names = &survey->names;
    *index = name_table_find_or_add(names, key);
    if (*index == NO_ENTRY) {
        return diagnostic_no_memory();
    }
    names->entries[*index].holds = holds_join(names->entries[*index].holds, holds);
    if (names->count > MOST_SURVEY_ENTRIES || names->text.length > (size_t)2 * MOST_HEADER_BYTES) {
        return diagnostic_printf(BELLOWS_USAGE, NULL,
                                 "the inputs name too many columns for one table; use JSON Lines");
    }
    return NULL;
}

bellows_error *survey_add(Survey *survey, uint64_t subject, const NameTable *later, const uint32_t *order,
                          size_t count) {
    bellows_error *error = survey_check_subject(survey, subject);
    if (error) {
        return error;
    }
    survey->subject = subject ? subject : survey->subject;
    uint32_t *places = calloc(later->count, sizeof *places);
    error = places ? NULL : diagnostic_no_memory();
    for (size_t i = 0; i < count && places && !error; i++) {
        size_t index = order ? order[i] : i + 1;
        NameKey key = name_table_key(later, index);
        key.scope = places[key.scope];
        error = add_entry(survey, key, later->entries[index].holds, &places[index]);
    }
    free(places);
    return error;
}

static bellows_status give(bellows_error *failure, bellows_error **error) {
    if (error) {
        *error = NULL;
    }
    return failure ? diagnostic_give(failure, error) : BELLOWS_OK;
}

bellows_status bellows_survey_merge(bellows_survey *survey, const bellows_survey *later,
                                    bellows_error **error) {
    return give(survey_add(survey, later->subject, &later->names, NULL, later->names.count - 1), error);
}

// ---- As bytes: the magic and the subject; then each entry's scope, slot, holds, length and name ----

#define MAGIC "\211BSV1"

static void add_word(Buffer *out, uint32_t word) {
    for (int shift = 0; shift < 32; shift += 8) {
        buffer_add_byte(out, (char)(word >> shift & 255));
    }
}

bellows_status bellows_survey_save(const bellows_survey *survey, bellows_write_fn *write, void *context,
                                   bellows_error **error) {
    Buffer out = {0};
    buffer_add_string(&out, MAGIC);
    add_word(&out, (uint32_t)survey->subject);
    add_word(&out, (uint32_t)(survey->subject >> 32));
    add_word(&out, (uint32_t)survey->names.count);
    for (size_t i = 1; i < survey->names.count; i++) {
        const NameEntry *entry = &survey->names.entries[i];
        add_word(&out, entry->scope);
        add_word(&out, entry->slot);
        add_word(&out, entry->holds);
        add_word(&out, entry->length);
        buffer_add_slice(&out, name_table_key(&survey->names, i).name);
    }
    int failure = out.failed ? ENOMEM : write(context, out.data, out.length);
    buffer_free(&out);
    return give(failure ? diagnostic_system(NULL, "write the survey", failure) : NULL, error);
}

static bool take_words(Slice *rest, uint32_t *words, size_t count) {
    if (rest->length < 4 * count) {
        return false;
    }
    memset(words, 0, count * sizeof *words);
    for (size_t i = 0; i < 4 * count; i++) {
        words[i / 4] |= (uint32_t)(unsigned char)rest->data[i] << i % 4 * 8;
    }
    *rest = slice_from(*rest, 4 * count);
    return true;
}

static bellows_error *damaged(void) {
    return diagnostic_printf(BELLOWS_USAGE, NULL, "the survey is damaged, or from another release");
}

static bellows_error *load_entry(Survey *survey, Slice *rest) {
    enum { SCOPE, SLOT, HOLDS, LENGTH, WORDS };
    uint32_t words[WORDS];
    size_t count = survey->names.count;
    if (!take_words(rest, words, WORDS) || words[SCOPE] >= count || words[HOLDS] > HOLDS_ANY ||
        words[LENGTH] > rest->length) {
        return damaged();
    }
    NameKey key = {words[SCOPE], words[SLOT], slice_part(*rest, 0, words[LENGTH])};
    *rest = slice_from(*rest, words[LENGTH]);
    uint32_t index;
    bellows_error *error = add_entry(survey, key, words[HOLDS], &index);
    return error || (index == count && utf8_valid_length(key.name) == key.name.length) ? error : damaged();
}

static bellows_error *load(Survey *survey, Slice rest) {
    enum { SUBJECT_LOW, SUBJECT_HIGH, COUNT, WORDS };
    uint32_t words[WORDS];
    if (!slice_starts_with(rest, slice_of(MAGIC))) {
        return damaged();
    }
    rest = slice_from(rest, strlen(MAGIC));
    if (!take_words(&rest, words, WORDS)) {
        return damaged();
    }
    survey->subject = (uint64_t)words[SUBJECT_HIGH] << 32 | words[SUBJECT_LOW];
    bellows_error *error = NULL;
    while (!error && survey->names.count < words[COUNT]) {
        error = load_entry(survey, &rest);
    }
    return error || rest.length == 0 ? error : damaged();
}

bellows_survey *bellows_survey_load(const void *bytes, size_t length, bellows_error **error) {
    Survey *survey = bellows_survey_new();
    if (give(survey ? load(survey, (Slice){bytes, length}) : diagnostic_no_memory(), error) != BELLOWS_OK) {
        bellows_survey_free(survey);
        return NULL;
    }
    return survey;
}
