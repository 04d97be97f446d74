// Runs the commands of scripts/check-clients.js, a line of JSON each, through NSwag's classes and methods.
using System;
using System.IO;
using System.Linq;
using System.Net.Http;
using System.Text;
using System.Threading.Tasks;
using Lundberg;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;
using Newtonsoft.Json.Serialization;

static class Driver
{
    static readonly JsonSerializerSettings Reading = new JsonSerializerSettings
    {
        DateParseHandling = DateParseHandling.None,
    };

    static readonly JsonSerializerSettings Writing = new JsonSerializerSettings
    {
        ContractResolver = new TypedFieldsOnly(),
        StringEscapeHandling = StringEscapeHandling.EscapeNonAscii,
    };

    // A field that a class lacks would else come back through its dictionary of unknown fields.
    class TypedFieldsOnly : DefaultContractResolver
    {
        protected override JsonObjectContract CreateObjectContract(Type type)
        {
            var contract = base.CreateObjectContract(type);
            if (type != typeof(Answer)) contract.ExtensionDataGetter = null;
            return contract;
        }
    }

    static void Main(string[] words)
    {
        var http = new HttpClient();
        http.DefaultRequestHeaders.Add("Authorization", "Bearer " + words[1]);
        var client = new Client(http) { BaseUrl = words[0] };
        var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
        for (string line; (line = input.ReadLine()) != null;)
        {
            var command = JsonConvert.DeserializeObject<JObject>(line, Reading);
            Console.WriteLine(JsonConvert.SerializeObject(Reply(client, command), Writing));
        }
    }

    static object Reply(Client client, JObject command)
    {
        try
        {
            var value = command["schema"] != null
                ? Read(command["value"], Type.GetType("Lundberg." + command["schema"], true))
                : Call(client, (string)command["operationId"], (JArray)command["arguments"]);
            var file = value as FileResponse;
            return new { value = file != null ? new StreamReader(file.Stream).ReadToEnd() : value };
        }
        catch (ApiException<Problem> refusal)
        {
            return new { value = refusal.Result };
        }
        catch (Exception error)
        {
            return new { error = error.GetBaseException().Message };
        }
    }

    static object Read(JToken value, Type type) =>
        JsonConvert.DeserializeObject(value.ToString(Formatting.None), type, Reading);

    static object Call(Client client, string operationId, JArray arguments)
    {
        var method = typeof(Client).GetMethods().Single(each =>
            each.Name.Equals(operationId + "Async", StringComparison.OrdinalIgnoreCase) &&
            each.GetParameters().Length == arguments.Count);
        var values = method.GetParameters().Select(each => Read(arguments[each.Position], each.ParameterType));
        var task = (Task)method.Invoke(client, values.ToArray());
        task.GetAwaiter().GetResult();
        return task.GetType().GetProperty("Result").GetValue(task);
    }
}
