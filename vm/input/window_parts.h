// What the two ways of filling a window share.
#ifndef VM_INPUT_WINDOW_PARTS_H
#define VM_INPUT_WINDOW_PARTS_H

#include "vm/input/window.h"

// For an added line end, the scanner's last block, and loads past that.
enum { WINDOW_PADDING = 3 * SCAN_BLOCK };

// ---- window.c ----

// For this many bytes after `filled`. If there is none, sets the state.
bool window_make_room(Window *window, uint64_t size);
// Takes in the lines up to `end`, or those of them that come before an invalid one.
void window_accept_lines(Window *window, size_t end);
WindowState window_state_after(StreamStatus status);

// ---- window_cuts.c ----

// Takes the lines that the cutter has, or lets it read once.
void window_take_cuts(Window *window);
// Makes a CR or LF that ends no line an ordinary character to those who go by the bitmaps.
void window_hide_inner_breaks(Window *window, size_t first_block, size_t blocks);

#endif
