# libpicket alone, as picket::picket. The Makefile builds the program and runs the tests.
cmake_minimum_required(VERSION 3.16...3.28)

file(STRINGS src/library/picket.h version_line REGEX "^#define PICKET_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(picket VERSION ${version} LANGUAGES C)

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)
option(PICKET_INSTALL "Install libpicket" ${is_top_level})

# A release's tarball has the single file ready; from git it is generated.
set(single "${PROJECT_SOURCE_DIR}/single")
if(NOT EXISTS "${single}/picket.c")
    set(single "${PROJECT_BINARY_DIR}/single")
    find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter)
    find_program(PICKET_GLAD glad)
    if(NOT PICKET_GLAD)
        message(FATAL_ERROR "Picket needs glad 2: pip install glad2, or Debian's python3-glad. "
                            "A release's tarball needs neither it nor Python.")
    endif()
    file(STRINGS src/library/sources.txt patterns)
    file(GLOB sources CONFIGURE_DEPENDS ${patterns} src/core/*/*.h src/library/*.h src/core/gpu/glad.txt)
    add_custom_command(
        OUTPUT "${single}/picket.c" "${single}/picket.h"
        COMMAND Python3::Interpreter "${PROJECT_SOURCE_DIR}/tools/single.py" "${single}" "${PICKET_GLAD}"
        DEPENDS ${sources} tools/single.py
        VERBATIM)
endif()

add_library(picket "${single}/picket.c")
add_library(picket::picket ALIAS picket)
set_target_properties(picket PROPERTIES
    C_STANDARD 11 C_STANDARD_REQUIRED ON C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON
    VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR} DEFINE_SYMBOL PICKET_BUILDING_DLL
    UNITY_BUILD OFF PUBLIC_HEADER src/library/picket.h)
target_include_directories(picket INTERFACE
    "$<BUILD_INTERFACE:${single}>" "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
if(MSVC)
    target_compile_options(picket PRIVATE /fp:precise)
else()
    target_compile_options(picket PRIVATE -fno-fast-math -ffp-contract=off)
    target_link_libraries(picket PRIVATE m)
endif()
# Position-independent code leaves its JavaScript out, in case it goes into a side module. This
# target is always position-independent, so it asks for the JavaScript when nothing hints at one.
if(EMSCRIPTEN AND NOT BUILD_SHARED_LIBS AND NOT CMAKE_POSITION_INDEPENDENT_CODE
   AND NOT CMAKE_C_FLAGS MATCHES "SIDE_MODULE|-fPIC|PICKET_USE_EM_JS")
    target_compile_definitions(picket PRIVATE PICKET_USE_EM_JS=1)
endif()

if(PICKET_INSTALL)
    set(config "${CMAKE_INSTALL_LIBDIR}/cmake/picket")
    write_basic_package_version_file(picket-config-version.cmake COMPATIBILITY SameMajorVersion)
    install(TARGETS picket EXPORT picket)
    install(EXPORT picket NAMESPACE picket:: FILE picket-config.cmake DESTINATION "${config}")
    install(FILES "${PROJECT_BINARY_DIR}/picket-config-version.cmake" DESTINATION "${config}")
endif()
