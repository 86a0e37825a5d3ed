xiga_tool(xreport nlohmann_json::nlohmann_json)
