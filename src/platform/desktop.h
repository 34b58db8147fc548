// The desktop's own scale, where SDL 2 does not tell it.
#pragma once

// Pixels per point on the X11 display: by Xft.dpi, which desktops set with their scale, or else by
// GDK_SCALE or QT_SCALE_FACTOR. It asks the server, so not for every frame.
double desktop_x11_scale(void);
