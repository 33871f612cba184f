// Answers each line of its input with a line. Fields are separated by tabs.
//
//   judge SCHEMA DOCUMENT…   "faulty", or a 1 for each valid document and a 0 for each other
//   time SCHEMA DOCUMENT MS  the mean milliseconds from bytes to verdict, over a run of that length
//
// With the argument "ids" it also checks IDs and references, as the jing command does.
import com.thaiopensource.util.PropertyMapBuilder;
import com.thaiopensource.validate.*;
import com.thaiopensource.validate.prop.rng.RngProperty;
import com.thaiopensource.validate.rng.CompactSchemaReader;
import com.thaiopensource.validate.rng.SAXSchemaReader;
import java.io.*;
import java.nio.file.*;
import java.util.*;
import org.xml.sax.*;

public class Jing {
  static final Map<String, ValidationDriver> drivers = new HashMap<>();
  static boolean checksIds;

  static ValidationDriver compile(String path) throws IOException {
    PropertyMapBuilder properties = new PropertyMapBuilder();
    properties.put(ValidateProperty.ERROR_HANDLER, new org.xml.sax.helpers.DefaultHandler());
    if (checksIds) RngProperty.CHECK_ID_IDREF.add(properties);
    SchemaReader reader =
        path.endsWith(".rnc") ? CompactSchemaReader.getInstance() : SAXSchemaReader.getInstance();
    ValidationDriver driver = new ValidationDriver(properties.toPropertyMap(), reader);
    try {
      return driver.loadSchema(ValidationDriver.fileInputSource(path)) ? driver : null;
    } catch (SAXException fault) {
      return null;
    }
  }

  static boolean isValid(ValidationDriver driver, byte[] bytes) throws Exception {
    return driver.validate(new InputSource(new ByteArrayInputStream(bytes)));
  }

  static String judge(String[] fields) throws Exception {
    ValidationDriver driver = compile(fields[1]);
    if (driver == null) return "faulty";
    StringBuilder verdicts = new StringBuilder();
    for (int i = 2; i < fields.length; i++)
      verdicts.append(isValid(driver, Files.readAllBytes(Path.of(fields[i]))) ? 1 : 0);
    return verdicts.toString();
  }

  static String time(String[] fields) throws Exception {
    if (!drivers.containsKey(fields[1])) drivers.put(fields[1], compile(fields[1]));
    byte[] bytes = Files.readAllBytes(Path.of(fields[2]));
    long start = System.nanoTime();
    for (int runs = 1; ; runs++) {
      if (!isValid(drivers.get(fields[1]), bytes)) throw new Exception(fields[2] + " is not valid");
      double elapsed = (System.nanoTime() - start) / 1e6;
      if (elapsed >= Double.parseDouble(fields[3])) return String.valueOf(elapsed / runs);
    }
  }

  public static void main(String[] args) throws Exception {
    checksIds = List.of(args).contains("ids");
    BufferedReader input = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = input.readLine()) != null; ) {
      String[] fields = line.split("\t");
      System.out.println(fields[0].equals("time") ? time(fields) : judge(fields));
    }
  }
}
