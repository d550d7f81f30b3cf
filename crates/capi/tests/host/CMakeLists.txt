# A host of the installed library. PACKAGE is milner or milner-engine, and VERSION is its version.
cmake_minimum_required(VERSION 3.19)
project(host C)

foreach(wrong 0.0.1 999 0.0.1...<${VERSION})
  find_package(${PACKAGE} ${wrong} QUIET CONFIG)
  if(${PACKAGE}_FOUND)
    message(FATAL_ERROR "${VERSION} was accepted for ${wrong}")
  endif()
endforeach()
find_package(${PACKAGE} 0.0.1...${VERSION} REQUIRED CONFIG)
find_package(${PACKAGE} ${VERSION} EXACT REQUIRED CONFIG)

foreach(kind shared static)
  add_executable(${kind} host.c)
  target_link_libraries(${kind} PRIVATE ${PACKAGE}::${kind})
endforeach()
