// The names of a table's columns, and the choice of some by the option `columns`.
#ifndef VM_OUTPUT_ROWS_NAME_LIST_H
#define VM_OUTPUT_ROWS_NAME_LIST_H

#include "common/text/buffer.h"
#include "vm/output/formats.h"

// A zeroed list is empty. Its `text` remembers a failed allocation.
typedef struct {
    Buffer text;
    size_t *ends;
    size_t count, capacity;
} NameList;

// Makes a name of what has been added to `text` since the last.
void name_list_end(NameList *list);
void name_list_add(NameList *list, Slice name);
void name_list_free(NameList *list);

static inline Slice name_list_at(const NameList *list, size_t index) {
    return slice_part(buffer_slice(&list->text), index > 0 ? list->ends[index - 1] : 0, list->ends[index]);
}

// Gives a name that is taken the first free of "#2", "#3". Those from `first_own` on choose first, and then
// the others from the last back, so inner records come before outer ones.
void name_list_make_distinct(NameList *list, size_t first_own);

// Reads the value of `columns`: a line of CSV. These return an error, or NULL.
bellows_error *name_list_parse(NameList *picks, const OutputOptions *options);
// Stores where each pick stands in `names`. A message offers the first `offered` of those.
bellows_error *name_list_find(const NameList *picks, const NameList *names, size_t offered, uint32_t *found);
bellows_error *name_list_refuse_twice(Slice name);

#endif
