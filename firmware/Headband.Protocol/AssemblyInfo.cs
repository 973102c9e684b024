using System.Runtime.CompilerServices;

// The sending side of the codec is for the firmware alone.
[assembly: InternalsVisibleTo("Headband.Firmware")]
[assembly: InternalsVisibleTo("Headband.Firmware.Tests")]
[assembly: InternalsVisibleTo("Headband.Protocol.Tests")]
