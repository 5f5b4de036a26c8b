import sic.loader.Loader;
import sic.sim.vm.Machine;

/** Runs PROGRAM several times in SicTools, and prints the seconds of the fastest run, by when Java is warm. */
public class SicToolsRate {
  public static void main(String[] paths) throws Exception {
    double fastest = Double.MAX_VALUE;
    for (int round = 0; round < 5; round++) {
      Machine machine = new Machine();
      Loader.loadAsm(machine, paths[0]);
      long started = System.nanoTime();
      // A program halts by jumping to itself.
      for (int last = -1; machine.registers.getPC() != last; machine.execute()) last = machine.registers.getPC();
      fastest = Math.min(fastest, (System.nanoTime() - started) / 1e9);
    }
    System.out.flush();
    System.err.println(fastest);
  }
}
