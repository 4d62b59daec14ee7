import io.substrait.isthmus.SqlToSubstrait;
import io.substrait.isthmus.sql.SubstraitCreateStatementParser;
import io.substrait.plan.PlanProtoConverter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Arguments: FOLDER NAME... With the tables of FOLDER/schema.ddl, turns each NAME.sql into
 * NAME.plan, or into NAME.refused with Isthmus's error.
 */
public class WritePlans {
  public static void main(String[] args) throws Exception {
    var folder = Path.of(args[0]);
    var schema = Files.readString(folder.resolve("schema.ddl"));
    var catalog = SubstraitCreateStatementParser.processCreateStatementsToCatalog(schema);

    for (var name : Arrays.copyOfRange(args, 1, args.length)) {
      var sql = Files.readString(folder.resolve(name + ".sql"));
      try {
        var plan = new PlanProtoConverter().toProto(new SqlToSubstrait().convert(sql, catalog));
        Files.write(folder.resolve(name + ".plan"), plan.toByteArray());
      } catch (Exception | AssertionError refusal) {
        Files.writeString(folder.resolve(name + ".refused"), refusal.toString());
      }
    }
  }
}
