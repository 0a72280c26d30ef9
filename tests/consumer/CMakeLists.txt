# A user's project. tools/test_install.py copies it out of the checkout and builds it against what was installed.
cmake_minimum_required(VERSION 3.21)
project(consumer C)
find_package(Bellows 1.0 REQUIRED)

foreach(suffix "" _static)
  add_executable(consumer${suffix} consumer.c)
  target_link_libraries(consumer${suffix} PRIVATE Bellows::bellows${suffix} Bellows::bellowsc${suffix})
endforeach()
