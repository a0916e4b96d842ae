// Bytecode is tied to V8's flags, and a user's run loads it before the parser sets one. So the runs
// that fill the code cache preload this, to leave the flags as they are.
require('node:v8').setFlagsFromString = () => {};
