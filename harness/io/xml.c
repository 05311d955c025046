#include "harness/io/xml.h"

#include <expat.h>
#include <limits.h>

const char *xml_fault(const char *document, size_t size_bytes)
{
    XML_Parser parser = XML_ParserCreate("UTF-8");
    if (!parser)
        memory_exhausted();

    const bool is_sound = size_bytes <= INT_MAX &&
                          XML_Parse(parser, document, (int)size_bytes, true) == XML_STATUS_OK;
    const char *fault = XML_ErrorString(XML_GetErrorCode(parser));

    XML_ParserFree(parser);
    return is_sound ? NULL : fault ? fault : "it is too large";
}
