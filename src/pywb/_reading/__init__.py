"""Life data from files and data frames: read exactly, or refused with the place and the cause."""
