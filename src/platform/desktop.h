// Finds the desktop's HiDPI scale on X11, where SDL 2 does not report it.
#pragma once

// Returns pixels per point, from 1 to 4: by Xft.dpi, which desktops set with their scale, or else
// by GDK_SCALE or QT_SCALE_FACTOR. It connects to the X server, so do not call it every frame.
double desktop_x11_scale(void);
