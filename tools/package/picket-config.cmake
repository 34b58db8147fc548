# For find_package(picket), after make install. Paths are from this file, so the prefix may move.
if(NOT TARGET picket::picket)
    get_filename_component(_picket_lib "${CMAKE_CURRENT_LIST_DIR}/../.." REALPATH)
    string(REGEX REPLACE "[^/]+" ".." _picket_up "@LIBDIR@")
    get_filename_component(_picket_include "${_picket_lib}/${_picket_up}/include" ABSOLUTE)
    add_library(picket::picket SHARED IMPORTED)
    set_target_properties(picket::picket PROPERTIES
        IMPORTED_LOCATION "${_picket_lib}/libpicket.so.@VERSION@"
        INTERFACE_INCLUDE_DIRECTORIES "${_picket_include}")
    unset(_picket_lib)
    unset(_picket_up)
    unset(_picket_include)
endif()
