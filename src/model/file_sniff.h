// Files that people take for a model, an image or a scene, and that are something else.
#pragma once

// What the file really is and what to do about it, or NULL if it is none of those.
const char *file_sniff_mistake(const char *path);
