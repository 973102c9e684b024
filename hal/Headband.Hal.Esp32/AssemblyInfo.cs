using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("Headband.App")]
[assembly: InternalsVisibleTo("Headband.App.Ring")]
[assembly: InternalsVisibleTo("Headband.Ring")]
