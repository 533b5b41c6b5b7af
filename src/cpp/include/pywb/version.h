/* The release that these headers belong to, for C and C++ alike. */
#ifndef PYWB_VERSION_H
#define PYWB_VERSION_H

#define PYWB_VERSION_MAJOR 0
#define PYWB_VERSION_MINOR 1
#define PYWB_VERSION_PATCH 0
#define PYWB_VERSION_STRING "0.1.0"

/* For comparisons: release 1.2.3 is 10203. */
#define PYWB_VERSION (PYWB_VERSION_MAJOR * 10000 + PYWB_VERSION_MINOR * 100 + PYWB_VERSION_PATCH)

#endif
