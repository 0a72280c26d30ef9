add_executable(values_driver driver.c)
target_link_libraries(values_driver PRIVATE bellows_common bellows_compiler m)
