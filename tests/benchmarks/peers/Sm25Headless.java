import java.io.File;

/** Runs MODULE on INPUT in the course's simulator, which has no command line of its own, and prints the output. */
public class Sm25Headless {
  public static void main(String[] paths) throws Exception {
    File transcript = File.createTempFile("sm25", ".txt");
    transcript.deleteOnExit();
    SM25Model simulator = new SM25Model();
    simulator.load(paths[0], paths[1], transcript.getPath());
    for (Object ending = null; ending == null; ) ending = simulator.oneShot();
    System.out.print(simulator.getOutputArea());
  }
}
