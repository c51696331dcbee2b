# ANTLR's recognisers build their tables as the program starts, which costs every run for every
# language. This makes each of the files in SOURCES do so when it is first used.
foreach(source IN LISTS SOURCES)
  file(READ ${source} text)
  string(REGEX REPLACE "\n[A-Za-z]+::Initializer [A-Za-z]+::_init;" "" text "${text}")
  string(REPLACE "  _interpreter = new " "  static Initializer tables;\n  _interpreter = new " text "${text}")
  file(WRITE ${source} "${text}")
endforeach()
