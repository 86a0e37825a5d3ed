xiga_tool(xestimate)
