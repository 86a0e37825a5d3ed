xiga_tool(xiga)
target_compile_definitions(xiga PRIVATE XIGA_VERSION="${PROJECT_VERSION}")

foreach(command new check run report)
  xiga_manual(xiga ${command})
endforeach()
