// The views of bellows_inspect. Each takes a verified program and adds text to a buffer; when memory runs
// out, the buffer has failed. The schemas cover the output of every run that succeeds.
#ifndef VM_INSPECT_VIEWS_H
#define VM_INSPECT_VIEWS_H

#include "common/text/buffer.h"
#include "vm/program.h"

typedef void View(const Program *program, Buffer *out);

View inspect_xsd, inspect_json_schema, inspect_outline;

#endif
