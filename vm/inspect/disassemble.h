// Takes a program, and gives its tables and code as text for people.
#ifndef VM_INSPECT_DISASSEMBLE_H
#define VM_INSPECT_DISASSEMBLE_H

#include "common/text/buffer.h"
#include "vm/program.h"

void inspect_disassembly(const Program *program, Buffer *out);

#endif
