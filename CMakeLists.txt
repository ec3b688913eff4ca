cmake_minimum_required(VERSION 3.18...3.31)
project(nx_negsssp LANGUAGES CXX)

option(NEGSSSP_WERROR "Treat compiler warnings as errors" OFF)
set(NEGSSSP_SANITIZE OFF CACHE STRING
    "ON builds with AddressSanitizer and UBSan, and thread with ThreadSanitizer")

if(CMAKE_CXX_COMPILER_ID STREQUAL "MSVC")
  message(FATAL_ERROR "nx-negsssp needs GCC or Clang, for their 128-bit integers. With Visual "
                      "Studio, install its Clang tools and set CMAKE_ARGS to -TClangCL.")
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
# There are no C++ modules, and not every Clang comes with the tool that looks for them.
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(Python 3.11 COMPONENTS Interpreter Development.Module REQUIRED)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS nx_negsssp/kernels/binding/*.cpp)
# FREE_THREADED changes nothing on a Python that has the GIL.
nanobind_add_module(_kernels FREE_THREADED NOMINSIZE NB_SUPPRESS_WARNINGS NB_DOMAIN negsssp
                    ${bindings})
target_include_directories(_kernels PRIVATE nx_negsssp/kernels)
target_link_libraries(_kernels PRIVATE Threads::Threads)
# glibc ends a daemon thread with GCC's unwinder, and libc++ crashes if it is bound to its own.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND CMAKE_CXX_COMPILER_ID STREQUAL "Clang"
   AND "gcc_s" IN_LIST CMAKE_CXX_IMPLICIT_LINK_LIBRARIES)
  target_link_libraries(_kernels PRIVATE "-Wl,--push-state,--no-as-needed,-lgcc_s,--pop-state")
endif()
# A fused multiply-add would round an edge's slack differently from one machine to the next.
set(flags -Wall -Wextra -Wshadow -ffp-contract=off)
if(MSVC) # That is clang-cl, which takes Clang's own flags behind a prefix.
  list(TRANSFORM flags PREPEND /clang:)
endif()
target_compile_options(_kernels PRIVATE ${flags})

if(NEGSSSP_WERROR)
  target_compile_options(_kernels PRIVATE -Werror)
endif()
if(NEGSSSP_SANITIZE)
  if(NEGSSSP_SANITIZE STREQUAL "thread")
    set(sanitizers -fsanitize=thread)
  else()
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  endif()
  target_compile_options(_kernels PRIVATE ${sanitizers} -O1 -g -fno-omit-frame-pointer)
  target_link_options(_kernels PRIVATE ${sanitizers})
endif()

install(TARGETS _kernels LIBRARY DESTINATION nx_negsssp)
