# What belc and belvm share. It prints, exits and handles signals, so no library links it.
add_library(bellows_cli STATIC console.c files.c output_file.c permissions.c temporary.c)
target_link_libraries(bellows_cli PUBLIC Threads::Threads)
