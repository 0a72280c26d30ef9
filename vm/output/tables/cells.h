// Arrow columns and values as text for a person. Each member of a struct is a column, as in `corner.x`.
#ifndef VM_OUTPUT_TABLES_CELLS_H
#define VM_OUTPUT_TABLES_CELLS_H

#include "common/bellows_arrow.h"
#include "common/text/buffer.h"

// These add cells to `out`, one for each column. A cell is safe to print, and has a NUL after it.
void cells_add_names(Buffer *out, const struct ArrowSchema *table);
void cells_add_types(Buffer *out, const struct ArrowSchema *table);
// A missing value is empty, and a long one is cut.
void cells_add_row(Buffer *out, const struct ArrowSchema *table, const struct ArrowArray *batch, int64_t row);

static inline const char *cell_after(const char *cell) {
    return cell + strlen(cell) + 1;
}

static inline bool type_is_number(const char *type) {
    return strcmp(type, "Integer") == 0 || strcmp(type, "Float") == 0;
}

#endif
