// The web pages: the files of web/, compiled in.
#pragma once

#include "server/api/request.h"

Handler home_page_get;
Handler page_file_get;
