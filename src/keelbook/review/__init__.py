"""The reviewer's tools: verifying a book, comparing two, and the library's catalogue."""
