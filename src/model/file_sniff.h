// Recognises by their first bytes the files that people mistake for a model, an image or a scene,
// such as archives, web pages and Git LFS pointers.
#pragma once

// Returns a static message that says what the file really is and what to do about it, or NULL if it
// is not recognised.
const char *file_sniff_mistake(const char *path);
