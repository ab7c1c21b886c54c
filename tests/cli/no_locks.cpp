// Preloaded, this makes every lock fail as it does on a mount that has none.

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <cerrno>
#include <cstdarg>

extern "C" int fcntl(int descriptor, int command, ...) {
  if (command == F_SETLK || command == F_SETLKW || command == F_OFD_SETLK) {
    errno = ENOLCK;
    return -1;
  }
  va_list rest;
  va_start(rest, command);
  void* const argument = va_arg(rest, void*);
  va_end(rest);
  return static_cast<int>(syscall(SYS_fcntl, descriptor, command, argument));
}
