"""The species that come with the library."""
