using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Headband.Firmware")]
[assembly: InternalsVisibleTo("Headband.Dsp.Tests")]
