using System.CommandLine;

namespace VarSel.Cli;

/// <summary>One of varsel's commands. It holds no state: all that a run needs is in its invocation.</summary>
internal abstract class Verb : Command
{
    protected Verb(string name, string description, Argument[] arguments, Option[] options)
        : base(name, description)
    {
        Array.ForEach(arguments, Add);
        Array.ForEach(options, Add);
        if (Array.IndexOf(arguments, ReadingFlags.Files) >= 0)
        {
            Add(Flag.Strict);
        }
    }

    /// <summary>The command lines at the end of its help.</summary>
    public abstract string[] Examples { get; }

    public abstract void Run(Invocation call);
}
