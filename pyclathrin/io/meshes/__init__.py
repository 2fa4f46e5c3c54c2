"""A reader for each mesh format. `pyclathrin.io.mesh_files` picks one."""
