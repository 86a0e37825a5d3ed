xiga_tool(xpost Eigen3::Eigen)
