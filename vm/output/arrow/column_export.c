// A consumer may move a child out of its parent and keep it longer, so each keeps all that it points to.
#include "vm/output/arrow/column_export.h"

#include <errno.h>
#include <stdlib.h>

static void release_schema(struct ArrowSchema *schema) {
    for (int64_t i = 0; i < schema->n_children; i++) {
        if (schema->children[i]->release) {
            schema->children[i]->release(schema->children[i]);
        }
    }
    free((void *)schema->name);
    free((void *)schema->children);
    free(schema->private_data);
    schema->release = NULL;
}

static size_t child_count(const Column *column, const ColumnPicks *picks) {
    return picks ? picks->count : column->child_count;
}

static Column *child_at(const Column *column, const ColumnPicks *picks, size_t index) {
    return picks ? picks->columns[index] : &column->children[index];
}

int column_export_schema(const Column *column, const ColumnPicks *picks, struct ArrowSchema *schema) {
    size_t count = child_count(column, picks);
    static const char *const formats[] = {[ARROW_BOOL] = "b",         [ARROW_INT64] = "l",
                                          [ARROW_DOUBLE] = "g",       [ARROW_STRING] = "u",
                                          [ARROW_LIST] = "+l",        [ARROW_STRUCT] = "+s",
                                          [ARROW_DATE] = "tdD",       [ARROW_TIME] = "ttu",
                                          [ARROW_TIMESTAMP] = "tsu:", [ARROW_UTC_TIMESTAMP] = "tsu:UTC",
                                          [ARROW_NULL] = "n"};
    struct ArrowSchema *children = calloc(count + 1, sizeof *children);
    *schema = (struct ArrowSchema){.format = formats[column->type],
                                   .name = strdup(column->name),
                                   .flags = ARROW_FLAG_NULLABLE,
                                   .children = calloc(count + 1, sizeof(struct ArrowSchema *)),
                                   .release = release_schema,
                                   .private_data = children};
    int error = children && schema->name && schema->children ? 0 : ENOMEM;
    for (size_t i = 0; i < count && !error; i++) {
        schema->children[schema->n_children++] = &children[i];
        error = column_export_schema(child_at(column, picks, i), NULL, &children[i]);
    }
    if (error) {
        release_schema(schema);
    }
    return error;
}

enum { VALIDITY, VALUES, TEXT, MOST_BUFFERS };

typedef struct {
    Slab *slab; // that has the buffers, unless they are owned
    void *owned[MOST_BUFFERS];
    const void *buffers[MOST_BUFFERS];
    struct ArrowArray children[];
} ArrayMemory;

static void release_array(struct ArrowArray *array) {
    for (int64_t i = 0; array->children && i < array->n_children; i++) {
        if (array->children[i]->release) {
            array->children[i]->release(array->children[i]);
        }
    }
    ArrayMemory *memory = array->private_data;
    for (size_t i = 0; memory && i < MOST_BUFFERS; i++) {
        free(memory->owned[i]);
    }
    slab_release(memory ? memory->slab : NULL);
    free(memory);
    free((void *)array->children);
    array->release = NULL;
}

static int64_t count_nulls(const uint8_t *validity, size_t length) {
    int64_t nulls = 0;
    for (size_t i = 0; i < length; i += 8) {
        unsigned missing =
            (uint8_t)~validity[i / 8] & (length - i < 8 ? (1U << (length - i)) - 1 : UINT8_MAX);
        nulls += missing ? __builtin_popcount(missing) : 0;
    }
    return nulls;
}

// The column keeps its own memory, which is still in the processor's cache.
static bool copy_buffers(Column *column, SlabSupply *slabs, struct ArrowArray *array) {
    ArrayMemory *memory = array->private_data;
    size_t length = (size_t)array->length;
    const void *sources[] = {column->validity, column->values, column->text};
    const size_t sizes[] = {array->null_count > 0 ? (length + 7) / 8 : 0, column_values_size(column, length),
                            column->text_length};
    size_t starts[MOST_BUFFERS + 1] = {0};
    for (size_t i = 0; i < MOST_BUFFERS; i++) {
        starts[i + 1] = starts[i] + sizes[i] + -sizes[i] % SLAB_ALIGNMENT;
    }
    char *room = slab_take(slabs, starts[MOST_BUFFERS], &memory->slab);
    if (!room) {
        return false;
    }
    for (size_t i = array->null_count > 0 ? VALIDITY : VALUES; i < (size_t)array->n_buffers; i++) {
        memory->buffers[i] = memcpy(room + starts[i], sources[i], sizes[i]);
    }
    column_clear_own(column);
    return true;
}

static void move_buffers(Column *column, struct ArrowArray *array) {
    ArrayMemory *memory = array->private_data;
    memory->owned[VALIDITY] = column->validity;
    memory->buffers[VALIDITY] = array->null_count > 0 ? column->validity : NULL;
    memory->buffers[VALUES] = memory->owned[VALUES] = column->values;
    memory->buffers[TEXT] = memory->owned[TEXT] = column->text;

    column->last_length = column->length;
    column->last_text_length = column->text_length;
    column->length = column->capacity = column->text_length = column->text_capacity = 0;
    column->values = column->validity = NULL;
    column->text = NULL;
}

static void give_buffers(Column *column, SlabSupply *slabs, struct ArrowArray *array) {
    array->null_count = count_nulls(column->validity, (size_t)array->length);
    array->n_buffers = column->type == ARROW_NULL     ? 0
                       : column->type == ARROW_STRUCT ? VALUES
                       : column->type == ARROW_STRING ? MOST_BUFFERS
                                                      : TEXT;
    array->buffers = ((ArrayMemory *)array->private_data)->buffers;
    if (!copy_buffers(column, slabs, array)) {
        move_buffers(column, array);
    }
}

// Even an empty column gets its buffers, because not every consumer takes NULL for one.
static bool complete(Column *column, size_t length) {
    return column_pad(column, length) == 0 && column_reserve(column, 0) == 0 &&
           (column->type != ARROW_STRING || column_reserve_text(column, 0) == 0);
}

int column_export_array(Column *column, const ColumnPicks *picks, size_t length, SlabSupply *slabs,
                        struct ArrowArray *array) {
    size_t count = child_count(column, picks);
    ArrayMemory *memory = calloc(1, sizeof *memory + count * sizeof(struct ArrowArray));
    *array = (struct ArrowArray){.length = (int64_t)length,
                                 .children = calloc(count + 1, sizeof(struct ArrowArray *)),
                                 .release = release_array,
                                 .private_data = memory};
    int error = memory && array->children && complete(column, length) ? 0 : ENOMEM;
    for (size_t i = 0; i < count && !error; i++) {
        size_t child_length = column->type == ARROW_LIST ? column_offset(column, length) : length;
        array->children[array->n_children++] = &memory->children[i];
        error =
            column_export_array(child_at(column, picks, i), NULL, child_length, slabs, &memory->children[i]);
    }
    if (error) {
        release_array(array);
    } else {
        give_buffers(column, slabs, array);
    }
    return error;
}
