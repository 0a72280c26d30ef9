// The envelope of a .bbc file: numbers, sections and the checksum. See bytecode.h for the format.
#ifndef COMMON_BYTECODE_CONTAINER_H
#define COMMON_BYTECODE_CONTAINER_H

#include "common/bytecode/bytecode.h"
#include "common/text/buffer.h"

#include <stdint.h>

void container_add_number(Buffer *out, uint32_t number);
// Takes a number off the front of `in`. False if it is cut short, too large or not in its shortest form.
bool container_take_number(Slice *in, uint32_t *number);

// Adds the magic and the version to an empty buffer.
void container_begin(Buffer *out, unsigned version);
// Adds nothing if the payload is empty.
void container_add_section(Buffer *out, uint32_t id, Slice payload);
// Adds the checksum.
void container_finish(Buffer *out);

uint32_t container_checksum(Slice bytes);

#endif
