// Makes text safe for a terminal: all control characters but tabs and line ends are spelled out.
#ifndef VM_COMMAND_TERMINAL_H
#define VM_COMMAND_TERMINAL_H

#include "common/text/buffer.h"

// Moves `text` to `out`. Unless it is the last piece, an end that may belong with the next one stays.
void terminal_take_text(Buffer *out, Buffer *text, bool last);

#endif
