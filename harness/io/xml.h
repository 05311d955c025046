/* A check of XML that another program has written. */
#ifndef HARNESS_IO_XML_H
#define HARNESS_IO_XML_H

#include "base/text.h"

/* Why a browser would refuse the document, or NULL. */
const char *xml_fault(const char *document, size_t size_bytes);

#endif
